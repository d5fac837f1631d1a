package sweep

import (
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
)

// testdata/format1 must never be made again: it stands for the folders that users have.
// format1.csv is what `esgpu run` printed for its study, without a folder.
func TestFormat1StillOpensWhole(t *testing.T) {
	file, err := os.Open("../../testdata/format1.csv")
	check(t, err)
	defer file.Close()
	want, err := csv.NewReader(file).ReadAll()
	check(t, err)
	f := open(t, "../../testdata/format1")
	if len(f.Damaged)+len(f.Missing()) > 0 || len(f.Sessions) != 2 || f.Stored() != int64(len(want)-1) {
		t.Fatalf("%d runs; damage %v, missing %v, sessions %v", f.Stored(), f.Damaged, f.Missing(), f.Sessions)
	}
	for r, err := range f.Runs(results.Point | results.Curve) {
		check(t, err)
		c := r.Configuration
		sigma, _ := c.Param("sigma")
		got := fmt.Sprintln(c.Algorithm.Name, c.Function, c.Dim, c.Seed, c.Label, sigma,
			r.Run, r.Best, r.Final, r.Generations, r.Evaluations, r.Stop, strings.Trim(fmt.Sprint(r.X), "[]"))
		if want = want[1:]; got != strings.Join(want[0], " ")+"\n" {
			t.Errorf("got  %swant %v", got, want[0])
		}
		if end := (study.CurvePoint{Generation: 11, Evaluations: r.Evaluations, Best: r.Best}); len(r.Curve) != 11 || r.Curve[10] != end {
			t.Errorf("curve %v", r.Curve)
		}
	}
}

// These runs fill several parts, row groups and windows, and the second plan takes them in another order.
func TestLargeRunsComeBackInPlanOrder(t *testing.T) {
	dir, s := t.TempDir(), small()
	s.Functions, s.Dims, s.Generations, s.Runs, s.Params["population"] = []string{"sphere"}, []int64{30_000}, []int64{0}, 75, []string{"1"}
	fill(t, dir, s, results.Everything)
	slices.Reverse(s.Params["sigma"])
	fill(t, dir, s, results.Everything)
	var want [][]float64
	check(t, planOf(t, s).Stream(t.Context(), func(r *study.Result) error { want = append(want, r.X); return nil }, nil))
	f, n := open(t, dir), 0
	for r, err := range f.Runs(results.Point) {
		if check(t, err); r.Index != n/75 || !slices.Equal(r.X, want[n]) {
			t.Fatalf("result %d is wrong", n)
		}
		n++
	}
	if n != 150 || len(glob(t, dir, "runs", "*")) < 3 {
		t.Errorf("%d runs in %d parts", n, len(glob(t, dir, "runs", "*")))
	}
}

func TestReadingSomeRunsWithoutExtras(t *testing.T) {
	var got []string
	for r, err := range open(t, filled(t)).RunsIn(study.Span{Configuration: 1, First: 4, Count: 9}, 0) {
		check(t, err)
		got = append(got, fmt.Sprint(r.Index, r.Run, r.Evaluations, r.X, r.Curve))
	}
	if want := []string{"1 4 420 [] []", "1 5 420 [] []"}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestTimeLeftFollowsTheRunsStored(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, small(), results.Shard{Number: 1, Count: 4})
	spent, left, err := open(t, dir).Seconds()
	if ratio := left / spent; err != nil || !(ratio > 2.999 && ratio < 3.001) {
		t.Errorf("a quarter took %v, and %v is left: %v", spent, left, err)
	}
}
