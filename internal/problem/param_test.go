package problem

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestCodeIsTheSameForAllValues(t *testing.T) {
	for _, f := range Functions() {
		var least, most []float64
		for _, p := range f.Params {
			least, most = append(least, p.Min), append(most, p.Max)
		}
		_, usual := compile(t, f.Name, f.Dim)
		if f.Movable() {
			least = []float64{1, 0}
			_, usual = compile(t, f.Name, f.Dim, 0, 1)
		}
		for _, values := range [][]float64{least, most} {
			if _, p := compile(t, f.Name, f.Dim, values...); fmt.Sprint(p.Code, p.Result) != fmt.Sprint(usual.Code, usual.Result) {
				t.Errorf("%s has other code for %v", f.Name, values)
			}
		}
	}
}

func TestEachParameterHasOneMeaning(t *testing.T) {
	var names []string
	for _, p := range AllParams() {
		names = append(names, p.Name)
	}
	if got := strings.Join(names, " "); got != "shift rotate steepness a1 a2 h speed width instance" {
		t.Errorf("the parameters are %s", got)
	}
}

func TestBadValuesAreRefused(t *testing.T) {
	f := bimodal()
	for want, values := range map[string][]float64{
		"takes 3 parameters, not 1":  {5},
		"a2 from 0 to 1000, not -1":  {5, -1, 2},
		"a1 from 0 to 1000, not NaN": {math.NaN(), 5, 2},
		"h from 0 to 1000, not 1001": {5, 5, 1001},
	} {
		if _, err := f.Compile(2, values...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", values, err, want)
		}
		if got := f.Optimum(2, values...); !math.IsNaN(got) {
			t.Errorf("%v: the optimum is %v", values, got)
		}
	}
}

func TestMovingPeakMoves(t *testing.T) {
	f, p := compile(t, "moving-peak", 3, 0.25, 2)
	for _, c := range []struct {
		generation float64
		x          []float64
		want       float64
	}{
		{0, []float64{0, 0, 0}, f.Optimum(3)},
		{8, []float64{2, 0, 0}, f.Optimum(3)},
		{8, []float64{0, 0, 0}, math.Exp(-0.5)},
		{8, []float64{3, 2, -2}, math.Exp(-9.0 / 8)},
	} {
		if got := p.Eval(c.x, c.generation, nil); !(math.Abs(got-c.want) < 1e-15) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

// scan returns the highest value of f at evenly spaced points.
func scan(f func(float64) float64, from, to float64, steps int) float64 {
	best := math.Inf(-1)
	for k := range steps + 1 {
		best = max(best, f(from+(to-from)*float64(k)/float64(steps)))
	}
	return best
}

func TestBimodalOptimumMatchesAScan(t *testing.T) {
	sizes := []float64{0, 0.01, 0.9, 1, 2, 2.1, 5, 40, 1000}
	for _, a1 := range sizes {
		for _, a2 := range sizes {
			for _, h := range sizes {
				want := scan(func(x float64) float64 { return math.Exp(-a1*x*x) + h*math.Exp(-a2*(x-1)*(x-1)) }, 0, 1, 5000)
				// The scan can miss by 1000 × (half a step)² of the height.
				if excess := bimodal().Optimum(2, a1, a2, h)/want - 1; !(excess > -1e-15 && excess < 1e-5) {
					t.Errorf("a1 = %v, a2 = %v, h = %v: the optimum is off by %v", a1, a2, h, excess)
				}
			}
		}
	}
}

func TestMichalewiczOptimumMatchesAScan(t *testing.T) {
	for _, m := range []float64{0.5, 10, 100} {
		for i := 1; i <= 40; i += 3 {
			term := func(x float64) float64 {
				return math.Sin(x) * math.Pow(math.Abs(math.Sin(float64(i)*x*x/math.Pi)), 2*m)
			}
			// The scan can miss by m × (half a step of the phase)².
			if excess := deepestValley(i, m) - scan(term, 0, math.Pi, 2000*i); !(excess > -1e-13 && excess < 2e-6*m) {
				t.Errorf("coordinate %d, steepness %v: the depth is off by %v", i, m, excess)
			}
		}
	}
	if got := michalewicz().Optimum(maxSearchedDim + 1); !math.IsNaN(got) {
		t.Errorf("the optimum beyond the limit is %v", got)
	}
}

func BenchmarkOneValueOfASweep(b *testing.B) {
	f := bimodal()
	for b.Loop() {
		if _, err := f.Compile(4, 5, 5, 3); err != nil || math.IsNaN(f.Optimum(4, 5, 5, 3)) {
			b.Fatal(err)
		}
	}
}
