package columnar

import (
	"bytes"
	"flag"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
	"pgregory.net/rapid"
)

type row struct {
	Number float64  `parquet:"number"`
	Run    int64    `parquet:"run"`
	List   []int64  `parquet:"list,list"`
	Seed   uint64   `parquet:"seed"`
	Text   *string  `parquet:"text,optional"`
	Real   *float64 `parquet:"real,optional"`
	Truth  *bool    `parquet:"truth,optional"`
}

// stretches writes a column, and joins neighbours only by chance, as a caller may.
func stretches(w *Writer, rows []row, of func(row) parquet.Value) {
	w.Stretches(func(yield func(parquet.Value, int) bool) {
		for from, to := 0, 1; from < len(rows); from, to = to, to+1 {
			for to < len(rows) && to%7 != 0 && of(rows[to]).String() == of(rows[from]).String() && of(rows[to]).IsNull() == of(rows[from]).IsNull() {
				to++
			}
			yield(of(rows[from]), to-from)
		}
	})
}

func valueOf[T any](p *T) parquet.Value {
	if p == nil {
		return parquet.NullValue()
	}
	return parquet.ValueOf(*p)
}

func write(groups [][]row) ([]byte, error) {
	w, err := NewWriter(parquet.SchemaOf(row{}), 0, format.KeyValue{Key: "key", Value: "value"})
	if err != nil {
		return nil, err
	}
	for _, rows := range groups {
		w.Numbers(len(rows), func(values []byte, i int) []byte { return AppendNumbers(values, rows[i].Number) })
		var runs []int64
		for _, r := range rows {
			runs = append(runs, r.Run)
		}
		w.Ascending(runs)
		w.Lists(len(rows), func(values []byte, i int) []byte {
			for _, n := range rows[i].List {
				values = AppendWhole(values, n)
			}
			return values
		})
		stretches(w, rows, func(r row) parquet.Value { return parquet.Int64Value(int64(r.Seed)) })
		stretches(w, rows, func(r row) parquet.Value { return valueOf(r.Text) })
		stretches(w, rows, func(r row) parquet.Value { return valueOf(r.Real) })
		stretches(w, rows, func(r row) parquet.Value { return valueOf(r.Truth) })
	}
	return w.Close()
}

func drawGroup(t *rapid.T) (rows []row) {
	for range rapid.IntRange(1, 12).Draw(t, "stretches") {
		r := row{
			Number: rapid.Float64().Draw(t, "number"), Run: rapid.Int64().Draw(t, "run"), Seed: rapid.Uint64().Draw(t, "seed"),
			List:  rapid.SliceOfN(rapid.Int64(), 1, 20).Draw(t, "list"),
			Text:  rapid.Ptr(rapid.StringN(0, 2, -1), true).Draw(t, "text"),
			Real:  rapid.Ptr(rapid.SampledFrom([]float64{0, -1.5, 3, math.Inf(1)}), true).Draw(t, "real"),
			Truth: rapid.Ptr(rapid.Bool(), true).Draw(t, "truth"),
		}
		rows = append(rows, slices.Repeat([]row{r}, rapid.IntRange(1, 40).Draw(t, "count"))...)
	}
	return rows
}

// The library reads the file. Its own writer gives the null counts and the bounds, which readers trust when they skip a group.
func TestAFileHasTheRowsAndStatisticsOfTheLibrarysOwn(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		must := func(err error) {
			if err != nil {
				t.Fatal(err)
			}
		}
		open := func(data []byte) *parquet.File {
			f, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
			must(err)
			return f
		}
		groups := rapid.SliceOfN(rapid.Custom(drawGroup), 1, 3).Draw(t, "groups")
		data, err := write(groups)
		must(err)
		got, err := parquet.Read[row](bytes.NewReader(data), int64(len(data)))
		must(err)
		if value, _ := open(data).Lookup("key"); value != "value" || !reflect.DeepEqual(got, slices.Concat(groups...)) {
			t.Fatalf("read %q and %v", value, got)
		}
		for g, rows := range groups {
			var theirs bytes.Buffer
			must(parquet.Write(&theirs, rows))
			for i, chunk := range open(theirs.Bytes()).Metadata().RowGroups[0].Columns {
				ours := open(data).Metadata().RowGroups[g].Columns[i].MetaData
				a, b := ours.Statistics, chunk.MetaData.Statistics
				if ours.NumValues != chunk.MetaData.NumValues || a.NullCount != b.NullCount ||
					a.MaxValue != nil && (!bytes.Equal(a.MinValue, b.MinValue) || !bytes.Equal(a.MaxValue, b.MaxValue)) {
					t.Fatalf("%v: %+v, want %+v", ours.PathInSchema, a, b)
				}
			}
		}
	})
}

func TestZerosKeepTheirSignsAndNaNHasNoBounds(t *testing.T) {
	want := []float64{0, math.Copysign(0, -1), math.NaN(), 0}
	var rows []row
	for _, x := range want {
		rows = append(rows, row{List: []int64{1}, Real: &x})
	}
	data, err := write([][]row{rows})
	if err != nil {
		t.Fatal(err)
	}
	got, err := parquet.Read[row](bytes.NewReader(data), int64(len(data)))
	if err != nil || !slices.EqualFunc(got, want, func(r row, x float64) bool { return math.Float64bits(*r.Real) == math.Float64bits(x) }) {
		t.Fatal(got, err)
	}
	f, _ := parquet.OpenFile(bytes.NewReader(data), int64(len(data))) // it has just been read
	if s := f.Metadata().RowGroups[0].Columns[5].MetaData.Statistics; s.MinValue != nil || s.MaxValue != nil {
		t.Errorf("%+v", s)
	}
}

func TestValuesThatDoNotFitAreAnError(t *testing.T) {
	if _, err := write([][]row{{{List: []int64{1}}, {}}}); err == nil {
		t.Error("an empty list was taken")
	}
	w, _ := NewWriter(parquet.SchemaOf(row{}), 0) // as in the other tests
	w.Numbers(1, func(values []byte, _ int) []byte { return AppendNumbers(values, 1) })
	if _, err := w.Close(); err == nil {
		t.Error("a group was left unfinished")
	}
}
