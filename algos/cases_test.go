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
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/testkit"
)

// A hardCase must reach its target in so many of its runs, and within a median of so many evaluations unless that is 0.
type hardCase struct {
	problem, algorithm string
	target             float64
	budget, runs       int64
	successes          int
	evaluations        float64
}

func caseFile(name string) study.Settings {
	return study.Settings{ProblemFile: "../testdata/cases/" + name + ".toml"}
}

// reached returns how many runs met their target, and the median of their evaluations, in which a failure counts as endless.
func reached(results []study.Result) (successes int, median float64) {
	var spent []float64
	for _, r := range results {
		if spent = append(spent, math.Inf(1)); r.Stop == backend.StopTarget {
			successes, spent[len(spent)-1] = successes+1, float64(r.Evaluations)
		}
	}
	slices.Sort(spent)
	return successes, spent[len(spent)/2]
}

func solve(t *testing.T, cases []hardCase) {
	t.Helper()
	for _, c := range cases {
		s := caseFile(c.problem)
		if s.Targets = []float64{c.target}; strings.HasPrefix(c.problem, "bbob") {
			s = study.Settings{Functions: []string{c.problem}, Dims: []int64{40}, TargetErrors: s.Targets}
		}
		s.Evaluations, s.Runs = []int64{c.budget}, c.runs
		if successes, median := reached(run(t, s, c.algorithm)); successes < c.successes || c.evaluations > 0 && median > c.evaluations {
			t.Errorf("%+v: %d successes, and a median of %v evaluations", c, successes, median)
		}
	}
}

func TestBoundsAndWholeNumbersTakeLittleMoreThanPycma(t *testing.T) {
	const more = 1.2
	solve(t, []hardCase{
		{"bound-ellipsoid-10", "cma", 1e-8, 100_000, 11, 11, more * 4390},
		{"bound-ellipsoid-20", "cma", 1e-8, 200_000, 11, 11, more * 13_980},
		{"bound-rotated-10", "cma", 1e-8, 100_000, 11, 11, more * 4660},
		{"bbob-5", "cma", 1e-8, 100_000, 7, 7, more * 8000},
		{"onemax-ellipsoid-20", "cma", 1e-10, 200_000, 11, 11, more * 11_235},
		{"onemax-ellipsoid-40", "cma", 1e-10, 400_000, 7, 7, more * 35_191},
		{"int-ellipsoid-rev-40", "cma", 1e-10, 400_000, 7, 7, more * 29_692},
	})
}

// The optima of the g problems are those of Liang and others (2006). For g01 and g19, the first release took five times the evaluations given.
func TestConstraints(t *testing.T) {
	const near = 1e-4
	solve(t, []hardCase{
		{"can", "cma", 264.35681 * (1 + 1e-6), 100_000, 10, 9, 0},
		{"sph", "cma", -math.Sqrt(450) * (1 - 1e-6), 100_000, 10, 9, 0},
		{"eqbig", "cma", 1.094890511e11 * (1 + 1e-6), 100_000, 10, 9, 0},
		{"speed-reducer", "cma", 2994.471066 * (1 + 1e-6), 100_000, 25, 25, 6000}, // with a whole number on its bound
		{"g01", "cma", -15 + near, 500_000, 25, 25, 186_087 / 5},
		{"g19", "cma", 32.65559295024632 + near, 500_000, 25, 25, 69_720 / 5},
		{"g13", "cma", 0.05394151404189802 + near, 500_000, 25, 24, 0},
		{"g17", "cma", 8853.539674806483 + near, 500_000, 25, 24, 0},
		{"g03", "cma", -1.0005001000100013 + near, 500_000, 25, 25, 0},
		{"g05", "cma", 5126.4967140071 + near, 500_000, 25, 25, 0},
		{"g07", "cma", 24.30620906817991 + near, 500_000, 25, 25, 0},
		{"g09", "cma", 680.630057374402 + near, 500_000, 25, 25, 0},
		{"g11", "cma", 0.7499 + near, 500_000, 25, 25, 0},
		{"g15", "cma", 961.7150222899609 + near, 500_000, 25, 25, 0},
		{"g21", "cma", 193.72451007003497 + near, 500_000, 25, 25, 0},
		{"g23", "cma", -400.0551 + near, 500_000, 25, 25, 0},
	})
}

func TestPortfolioSolvesWhatCMADoesNot(t *testing.T) {
	testkit.Slow(t)
	solve(t, []hardCase{
		{"g02", "portfolio", -0.8036191041255873 + 1e-4, 500_000, 10, 9, 0},
		{"fm-sound", "portfolio", 1e-8, 150_000, 10, 9, 0},
		{"lj13", "portfolio", -44.326801 + 1e-4, 150_000, 10, 8, 0},
	})
}

func TestRoundingAloneMakesNoPointInfeasible(t *testing.T) {
	s := caseFile("step3")
	s.Evaluations = []int64{10_000}
	for _, r := range run(t, s, "cma") {
		if slices.Sort(r.X); !slices.Equal(r.X, []float64{0.1, 0.2}) || !r.Feasible() {
			t.Errorf("%v at %v", r.Best, r.X)
		}
	}
}

func TestAStartIsACandidate(t *testing.T) {
	s := caseFile("wide")
	s.Evaluations = []int64{5000}
	for _, r := range run(t, s, "cma") {
		if !floats.EqualApprox(r.X, []float64{3, 1}, 1e-6) {
			t.Errorf("wide: %v at %v", r.Best, r.X)
		}
	}
	// No search would find this needle.
	needle := study.Settings{
		Formula: "x1^2 + x2^2 - 100*(x1 == 3 and x2 == 0.1)", Lower: []float64{-9}, Upper: []float64{9}, Start: []float64{3, 0.1}, Runs: 2, Evaluations: []int64{3000},
	}
	for _, a := range []string{"cma", "sep-cma", "snes", "cma mirrored=on", "de", "jde", "pso", "random", "lshade", "jso", "portfolio"} {
		for _, r := range run(t, needle, a) {
			if !slices.Equal(r.X, needle.Start) {
				t.Errorf("%s: %v at %v", a, r.Best, r.X)
			}
		}
	}
}

func TestNoiseIsMeasuredAfresh(t *testing.T) {
	s := study.Settings{Formula: "sum(i, x[i]^2) + randn()", Dims: []int64{10}, Lower: []float64{-5}, Upper: []float64{5}, Runs: 40, Evaluations: []int64{5000}}
	var scores []float64
	for _, r := range run(t, s, "cma") {
		// The noise has a deviation of 1, and there are 100 fresh evaluations.
		advice := r.Recommended
		truth := floats.Dot(advice.X, advice.X)
		if scores = append(scores, (advice.Mean-truth)/advice.StandardError); r.Best > -1 || truth > 2 || math.Abs(advice.StandardError-0.1) > 0.03 {
			t.Errorf("best %v, and %+v, where the value is %v", r.Best, advice, truth)
		}
	}
	if mean, sd := stat.MeanStdDev(scores, nil); math.Abs(mean) > 0.5 || math.Abs(sd-1) > 0.35 {
		t.Errorf("the errors are %v ± %v standard errors", mean, sd)
	}
}

func TestInstancesAreIndependentTrials(t *testing.T) {
	const runs = 400
	s := study.Settings{Functions: []string{"bbob-1"}, Dims: []int64{2}, Runs: runs, Generations: []int64{0}}
	firsts := func(numerics int, algorithm string) (x []float64) {
		s.Numerics = numerics
		for _, r := range run(t, s, algorithm) {
			x = append(x, r.X[0])
		}
		return x
	}
	const narrow = " sigma=1e-9 boundary=clip instance=2,3"
	now, before := firsts(0, "cma"+narrow), firsts(1, "cma"+narrow)
	if r := stat.Correlation(now[:runs], now[runs:], nil); math.Abs(r) > 0.15 || !stats.Finite(r) {
		t.Errorf("the starts on two instances have a correlation of %v", r)
	}
	if !floats.EqualApprox(before[:runs], before[runs:], 1e-6) || !floats.EqualApprox(now, firsts(0, "snes"+narrow), 1e-6) {
		t.Error("instances should share their starts in numerics version 1, and algorithms always")
	}
}

func TestPolishingSharpensAnyAlgorithmWithinItsBudget(t *testing.T) {
	s := study.Settings{Functions: []string{"rosenbrock"}, Dims: []int64{4}, Runs: 9, Evaluations: []int64{20_000}}
	for _, a := range []string{"random", "fes", "pso", "esss"} {
		solved := 0
		for _, r := range run(t, s, a+" polish=on") {
			if r.Best < 1e-8 {
				solved++
			}
			if r.Evaluations > 20_000 {
				t.Errorf("%s took %d evaluations", a, r.Evaluations)
			}
		}
		// The function has a second minimum.
		if solved < 5 {
			t.Errorf("%s: %d of 9 runs were solved", a, solved)
		}
	}
}

func TestMirroredPointsComeInPairs(t *testing.T) {
	s := study.Settings{Formula: "x1 + x2^2", Start: []float64{3, -4}, Runs: 1, Generations: []int64{0}, Populations: []int64{0}}
	points := run(t, s, "cma mirrored=on try-start=off population=6")[0].Records.Get(algorithm.PointsLog).At(0)
	for i := 0; i < len(points); i += 2 {
		if middle := (points[i] + points[i+1]) / 2; math.Abs(middle-s.Start[i/6]) > 1e-12 || points[i] == points[i+1] {
			t.Fatal(points)
		}
	}
}
