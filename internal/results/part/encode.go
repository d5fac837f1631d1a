package part

import (
	"crypto/sha256"
	"fmt"
	"iter"
	"math"
	"strconv"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/results/columnar"
	"github.com/esgpu/esgpu/internal/results/disk"
	"github.com/esgpu/esgpu/internal/study"
)

// groupWeight bounds a row group, which is what a reader decodes to get one run.
const groupWeight = 2 << 20

// Layout is what the parts of one study share.
type Layout struct {
	Schema   *study.Schema
	Keys     []uint64 // by configuration
	Numerics int
}

// Caption digests what a part says that its keys do not settle: its columns, and
// the labels of the configurations that it holds. A part whose caption is not
// the study's is out of date. The order and repeats of configurations do not matter.
func (l *Layout) Caption(configurations []int) string {
	var sum [8]byte
	mix := func(text []byte) {
		for i, b := range sha256.Sum256(text) {
			sum[i%len(sum)] ^= b
		}
	}
	mix(fmt.Append(nil, l.Schema.Fields()))
	mix([]byte(targetsColumn))
	if l.Schema.Outputs() > 0 {
		mix([]byte(outputsColumn))
	}
	if l.Schema.Noisy() {
		mix([]byte(recommendedPointColumn))
	}
	seen := map[int]bool{}
	for _, i := range configurations {
		if label := l.Schema.Value(i, study.LabelField).Word; label != "" && !seen[i] {
			seen[i] = true
			mix(append(strconv.AppendUint(nil, l.Keys[i], 16), " "+label...))
		}
	}
	return fmt.Sprintf("%x", sum)
}

// Encode returns a sealed file with a row for each run, in the order given.
func (l *Layout) Encode(runs []study.Result) ([]byte, error) {
	var configurations []int
	for i := range runs {
		if i == 0 || runs[i].Index != runs[i-1].Index {
			configurations = append(configurations, runs[i].Index)
		}
	}
	weight := 0
	for i := range runs {
		weight += Weight(&runs[i])
	}
	w, err := columnar.NewWriter(parquetSchema(l.Schema), weight/3,
		format.KeyValue{Key: captionKey, Value: l.Caption(configurations)},
		format.KeyValue{Key: checksumKey, Value: disk.Blank},
		format.KeyValue{Key: numericsKey, Value: strconv.Itoa(l.Numerics)})
	if err != nil {
		return nil, err
	}
	for fields := l.Schema.Fields(); len(runs) > 0; {
		n := 0
		for weight := 0; n < len(runs) && weight < groupWeight; n++ {
			weight += Weight(&runs[n])
		}
		e := encoder{w, runs[:n]}
		runs = runs[n:]
		e.settings(l, fields)
		e.outcomes(l.Schema.Named())
		e.curves()
		if e.hits(); l.Schema.Outputs() > 0 {
			e.points((*study.Result).OutputsOrNaN)
		}
		if l.Schema.Noisy() {
			e.recommendations()
		}
	}
	file, err := w.Close()
	if err == nil {
		disk.Seal(file)
	}
	return file, err
}

// encoder writes one row group, a column at a time in the schema's order.
type encoder struct {
	*columnar.Writer
	runs []study.Result
}

// stretchesOf yields each key, and how many runs in turn have it.
func stretchesOf[K comparable](runs []study.Result, keyOf func(*study.Result) K) iter.Seq2[K, int] {
	return func(yield func(K, int) bool) {
		for from, to := 0, 0; from < len(runs); from = to {
			key := keyOf(&runs[from])
			for to++; to < len(runs) && keyOf(&runs[to]) == key; {
				to++
			}
			if !yield(key, to-from) {
				return
			}
		}
	}
}

// repetitive writes a column in which neighbouring runs often agree.
func repetitive[K comparable](e encoder, keyOf func(*study.Result) K, value func(K) parquet.Value) {
	e.Stretches(func(yield func(parquet.Value, int) bool) {
		for key, count := range stretchesOf(e.runs, keyOf) {
			if !yield(value(key), count) {
				return
			}
		}
	})
}

func (e encoder) numbers(of func(*study.Result) float64) {
	e.Numbers(len(e.runs), func(values []byte, row int) []byte { return columnar.AppendNumbers(values, of(&e.runs[row])) })
}

func (e encoder) points(of func(*study.Result) []float64) {
	e.Lists(len(e.runs), func(values []byte, row int) []byte { return columnar.AppendNumbers(values, of(&e.runs[row])...) })
}

func (e encoder) settings(l *Layout, fields []study.Field) {
	var configurations, counts []int
	for i, count := range stretchesOf(e.runs, func(r *study.Result) int { return r.Index }) {
		configurations, counts = append(configurations, i), append(counts, count)
	}
	perConfiguration := func(of func(configuration int) parquet.Value) {
		e.Stretches(func(yield func(parquet.Value, int) bool) {
			for k := 0; k < len(counts) && yield(of(configurations[k]), counts[k]); {
				k++
			}
		})
	}
	perConfiguration(func(i int) parquet.Value { return text(study.FormatKey(l.Keys[i])) })
	for _, f := range fields {
		last, value := param.Value{Number: math.NaN()}, parquet.NullValue()
		perConfiguration(func(i int) parquet.Value {
			switch v := l.Schema.Value(i, f.Name); {
			case study.Absent(v):
				return parquet.NullValue()
			case v != last:
				last, value = v, typed(v, f.Type)
			}
			return value
		})
	}
}

func typed(v param.Value, t study.Type) parquet.Value {
	switch t {
	case study.Whole:
		return parquet.Int64Value(int64(v.Number))
	case study.Real:
		return parquet.DoubleValue(v.Number)
	case study.Truth:
		return parquet.BooleanValue(v.Number != 0)
	case study.Unsigned:
		return parquet.Int64Value(int64(study.ParseUnsigned(v)))
	}
	return text(v.String())
}

func text(s string) parquet.Value { return parquet.ByteArrayValue([]byte(s)) }

func (e encoder) outcomes(named bool) {
	numbers := make([]int64, len(e.runs))
	for i := range numbers {
		numbers[i] = e.runs[i].Run
	}
	e.Ascending(numbers)
	e.numbers(func(r *study.Result) float64 { return r.Best })
	e.numbers(func(r *study.Result) float64 { return r.Final })
	if named {
		repetitive(e, (*study.Result).Feasible, parquet.BooleanValue)
		e.numbers(func(r *study.Result) float64 { return r.Violation })
	}
	repetitive(e, func(r *study.Result) int64 { return r.Generations }, parquet.Int64Value)
	repetitive(e, func(r *study.Result) int64 { return r.Evaluations }, parquet.Int64Value)
	repetitive(e, func(r *study.Result) backend.Stop { return r.Stop }, func(s backend.Stop) parquet.Value { return text(s.String()) })
	e.numbers(func(r *study.Result) float64 { return r.Time.Seconds() })
	e.points(func(r *study.Result) []float64 { return r.X })
}

// curves writes three lists. Every run has nearly the same first two, which compression finds faster than a dictionary would.
func (e encoder) curves() {
	e.Lists(len(e.runs), func(values []byte, row int) []byte {
		for _, p := range e.runs[row].Curve {
			values = columnar.AppendWhole(values, p.Generation)
		}
		return values
	})
	e.Lists(len(e.runs), func(values []byte, row int) []byte {
		for _, p := range e.runs[row].Curve {
			values = columnar.AppendWhole(values, p.Evaluations)
		}
		return values
	})
	e.Lists(len(e.runs), func(values []byte, row int) []byte {
		for _, p := range e.runs[row].Curve {
			values = columnar.AppendNumbers(values, p.Best)
		}
		return values
	})
}

// hits has a tolerance of NaN for a run whose hitting times are not recorded, and a single 0 for one that reached no target.
func (e encoder) hits() {
	e.Numbers(len(e.runs), func(values []byte, row int) []byte { return columnar.AppendWhole(values, e.runs[row].Hits.Success) })
	e.numbers(func(r *study.Result) float64 {
		if !r.Hits.Recorded {
			return math.NaN()
		}
		return r.Hits.Tolerance
	})
	e.Lists(len(e.runs), func(values []byte, row int) []byte {
		if len(e.runs[row].Hits.Targets) == 0 {
			return columnar.AppendWhole(values, 0)
		}
		for _, at := range e.runs[row].Hits.Targets {
			values = columnar.AppendWhole(values, at)
		}
		return values
	})
}

func (e encoder) recommendations() {
	e.numbers(func(r *study.Result) float64 { return r.Recommendation().Mean })
	e.numbers(func(r *study.Result) float64 { return r.Recommendation().StandardError })
	e.numbers(func(r *study.Result) float64 { return r.Recommendation().Screening })
	e.points(func(r *study.Result) []float64 { return r.Recommendation().X })
}
