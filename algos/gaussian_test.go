package algos_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/study"
)

var gaussians = []string{"cma", "sep-cma", "snes"}

func TestFirstDeviations(t *testing.T) {
	box := study.Settings{Lower: []float64{-1e6, 0, 7}, Upper: []float64{1e6, 1e-3, 7}, Start: []float64{0, 5e-4, 7}}
	free := study.Settings{Start: []float64{-200, 1e-5, 0}}
	for _, c := range []struct {
		s     study.Settings
		sigma string
		want  []float64
	}{
		{box, "auto start-scale=none", []float64{6e5, 3e-4, 0}}, {box, "auto", []float64{300, 3e-4, 0}}, {box, "1e-5", []float64{1e-5, 1e-5, 0}},
		{free, "auto", []float64{60, 3e-6, 0.3}}, {free, "2", []float64{2, 2, 2}},
	} {
		const size = 4000
		c.s.Formula, c.s.Runs, c.s.Generations, c.s.Populations = "x3", 1, []int64{0}, []int64{0}
		for _, a := range gaussians {
			points := run(t, c.s, a+" population=4000 sigma="+c.sigma)[0].Records.Get(algorithm.PointsLog).At(0)
			for j, want := range c.want {
				// The quartiles of a normal are 0.6745 from its mean, and within the box.
				x := slices.Sorted(slices.Values(points[j*size:][:size]))
				sd := (stat.Quantile(0.75, stat.Empirical, x, nil) - stat.Quantile(0.25, stat.Empirical, x, nil)) / 1.349
				if math.Abs(sd-want) > 0.06*want || math.Abs(x[size/2]-c.s.Start[j]) > 0.08*want {
					t.Errorf("%s --sigma %s: x%d is %v ± %v, not %v ± %v", a, c.sigma, j+1, x[size/2], sd, c.s.Start[j], want)
				}
			}
		}
	}
}

func TestGaussiansFindTheOptimumUntuned(t *testing.T) {
	for _, c := range []struct {
		formula            string
		lower, upper, want []float64
	}{
		{"(x1/3e8 - 1)^2 + (x2/2e-7 - 1)^2 + x3^2 - 25", []float64{0, 0, 5}, []float64{1e9, 1e-6, 5}, []float64{3e8, 2e-7, 5}},
		{"sum(i, (x[i] - 2*i)^2)", []float64{-5, -5, -5, -5}, []float64{5}, []float64{2, 4, 5, 5}},
		{"(x1 - 3)^2", []float64{0}, []float64{1e12}, []float64{3}},
		{"1e-40*((x1 - 1)^2 + (x2 - 2)^2 + 0*sqrt(x1))", []float64{-9}, []float64{9}, []float64{1, 2}},
	} {
		s := study.Settings{Formula: c.formula, Lower: c.lower, Upper: c.upper, Runs: 3, Evaluations: []int64{12000}, Populations: []int64{0}}
		for _, a := range gaussians {
			for _, r := range run(t, s, a+" restarts=1 boundary=clip,reflect,redraw") {
				if !floats.EqualFunc(r.X, c.want, func(x, want float64) bool { return math.Abs(x/want-1) < 1e-5 }) {
					t.Errorf("%s %v on %s: %s", a, r.Configuration.Values, c.formula, outcome(r))
				}
				points := r.Records.Get(algorithm.PointsLog)
				for g := 0; points != nil && g < points.Len(); g++ {
					if x1 := points.At(g)[:points.WidthAt(g)]; !(floats.Min(x1) >= c.lower[0] && floats.Max(x1) <= c.upper[0]) {
						t.Fatalf("%s on %s left the box: %v", a, c.formula, x1)
					}
				}
			}
		}
	}
}

func TestStoppingRules(t *testing.T) {
	for _, c := range []struct {
		rule, formula, settings string
		// The run stops after so many generations, with a best value in this interval.
		least, most int64
		low, high   float64
	}{
		// In two dimensions λ is 6, so TolFun looks at 10 + 60/6 generations, and a period of stagnation is 130.
		{"flat", "7 + 0*x2", "", 19, 19, 7, 7},
		{"TolFun", "1 + x1^2 + x2^2", "tol-fun=1e-3", 25, 110, 1, 1.0001},
		{"TolX", "abs(x1 - 5) + abs(x2 - 5)", "tol-x=1e-3", 15, 250, 1e-7, 1e-2},
		{"NoEffect", "abs(x1 - 1e9) + abs(x2 - 1e9)", "tol-x=0 tol-fun=0 sigma=1e8", 50, 900, 0, 1e-5},
		{"TolXUp", "x1 + x2", "", 50, 2000, -1e34, -1e28},
		{"Stagnation", "x1^2 + x2^2 + randn()", "tol-x=0", 259, 2000, -6, 0},
		{"σ at its greatest", "x1 + x2", "sigma=1e290", 19, 5000, -2e300, -1e290},
		{"σ at its least", "x1 + x2", "sigma=1e-300", 0, 0, 2, 2},
	} {
		s := study.Settings{Formula: c.formula, Start: []float64{1}, Runs: 4}
		for _, a := range gaussians {
			for _, r := range run(t, s, a+" restarts=0 "+c.settings) {
				if r.Stop != backend.StopConverged || r.Generations < c.least || r.Generations > c.most || !(r.Best >= c.low && r.Best <= c.high) {
					t.Errorf("%s, %s: %s", a, c.rule, outcome(r))
				}
			}
		}
	}
}

func TestCMAStopsOnASingularMatrixButNotOnABadlyScaledOne(t *testing.T) {
	s := study.Settings{Formula: "x1^2 + 1e30*x2^2", Start: []float64{1}, Runs: 5}
	for _, r := range run(t, s, "cma restarts=0") {
		if r.Best > 1e-20 {
			t.Errorf("badly scaled: %s", outcome(r))
		}
	}
	s.Formula, s.Start = "(x1 - x2)^2", []float64{1, 2}
	for _, r := range run(t, s, "cma restarts=0 tol-x=0 tol-fun=0") {
		// The narrow axis has come to about 1e-7 of the other, well before the value could be 0.
		if r.Stop != backend.StopConverged || r.Best == 0 || r.Best > 1e-8 {
			t.Errorf("singular: %s", outcome(r))
		}
	}
}

func TestGaussiansStopOnTheMeanValue(t *testing.T) {
	s := study.Settings{Functions: []string{"sphere"}, Dims: []int64{3}, Runs: 2, Records: true}
	for _, a := range gaussians {
		for _, r := range run(t, s, a+" mean-target=0.01") {
			first := slices.IndexFunc(r.Records.Get("mean").Data, func(mean float64) bool { return mean <= 0.01 })
			if r.Stop != backend.StopMeanTarget || int64(first) != r.Generations {
				t.Errorf("%s: %s, but the mean arrived in generation %d", a, outcome(r), first)
			}
		}
	}
}

func TestCMARefusesAHugeMatrix(t *testing.T) {
	_, err := engine.New(study.Settings{Algorithms: []string{"cma"}, Functions: []string{"sphere"}, Dims: []int64{1001}})
	if err == nil || !strings.Contains(err.Error(), "sep-cma") {
		t.Errorf("got %v", err)
	}
}
