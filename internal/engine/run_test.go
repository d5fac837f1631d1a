package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

type params = map[string][]string

func mustPlan(t *testing.T, blocks ...study.Settings) *Engine {
	t.Helper()
	p, err := New(blocks...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func collect(t *testing.T, s study.Settings) (results []study.Result) {
	t.Helper()
	p := mustPlan(t, s)
	if err := p.Stream(t.Context(), func(r *study.Result) error { results = append(results, *r); return nil }, nil); err != nil {
		t.Fatal(err)
	}
	if want := p.TotalRuns; int64(len(results)) != want {
		t.Fatalf("%d results, want %d", len(results), want)
	}
	return results
}

func outcome(r study.Result) string {
	return fmt.Sprint(r.Run, r.Best, r.Final, r.X, r.Generations, r.Evaluations, r.Stop)
}

func TestPlanOrder(t *testing.T) {
	var got []string
	for _, r := range collect(t, study.Settings{
		Algorithms: []string{"esss", "ces"}, Functions: []string{"f1"}, Seeds: []uint64{5, 0}, Runs: 1,
		Generations: []int64{0}, Params: params{"sigma": {"2", "1"}, "parents": {"3", "4"}},
	}) {
		c := r.Configuration
		parents, _ := c.Param("parents")
		sigma, _ := c.Param("sigma")
		got = append(got, fmt.Sprintf("%s/%d/%v/%v", c.Algorithm.Name, c.Seed, parents, sigma))
	}
	want := strings.Fields(`esss/5/0/2 esss/5/0/1 esss/0/0/2 esss/0/0/1
		ces/5/3/2 ces/5/3/1 ces/5/4/2 ces/5/4/1 ces/0/3/2 ces/0/3/1 ces/0/4/2 ces/0/4/1`)
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

// The runs of these grids stop at many different times, so their batches are packed.
func TestARunIsTheSameAloneAndInAGrid(t *testing.T) {
	for algorithm, shape := range map[string]params{
		"esss": {"population": {"7"}},
		"fes":  {"parents": {"2"}, "offspring": {"7"}},
	} {
		shape["sigma"] = []string{"0.05", "0.3"}
		grid := study.Settings{
			Algorithms: []string{algorithm}, Functions: []string{"two-peaks"}, Params: shape, Runs: 40,
			Generations: []int64{3, 1500}, Targets: []float64{0.5, 1}, Threads: 1,
		}
		results := collect(t, grid)
		grid.Threads = 3
		lengths := map[int64]bool{}
		for i, threaded := range collect(t, grid) {
			c, want := threaded.Configuration, outcome(results[i])
			sigma, _ := c.Param("sigma")
			alone := grid
			alone.Runs, alone.FirstRun, alone.Threads = 1, threaded.Run, 1
			alone.Generations, alone.Targets = []int64{c.Generations}, []float64{c.Target}
			shape["sigma"] = []string{sigma.String()}
			if single := outcome(collect(t, alone)[0]); single != want || outcome(threaded) != want {
				t.Fatalf("%s:\n1 thread  %s\n3 threads %s\nalone     %s", algorithm, want, outcome(threaded), single)
			}
			lengths[threaded.Generations] = true
		}
		if len(lengths) < 10 {
			t.Errorf("%s: only %d lengths of run", algorithm, len(lengths))
		}
	}
}

func TestStops(t *testing.T) {
	// Generation 0 takes 3 evaluations and each later one 10.
	for _, c := range []struct {
		s                        study.Settings
		generations, evaluations int64
		stop                     backend.Stop
	}{
		{study.Settings{}, 50, 503, backend.StopGenerations},
		{study.Settings{Generations: []int64{0}}, 0, 3, backend.StopGenerations},
		{study.Settings{Evaluations: []int64{3}}, 0, 3, backend.StopEvaluations},
		{study.Settings{Evaluations: []int64{22}}, 1, 13, backend.StopEvaluations},
		{study.Settings{Evaluations: []int64{1003}}, 100, 1003, backend.StopEvaluations},
		{study.Settings{Evaluations: []int64{1003}, Generations: []int64{7}}, 7, 73, backend.StopGenerations},
		{study.Settings{Targets: []float64{1e9}}, 0, 3, backend.StopTarget},
		{study.Settings{Targets: []float64{1e9}, Maximize: true}, 50, 503, backend.StopGenerations},
	} {
		c.s.Algorithms = []string{"fes"}
		c.s.Functions, c.s.Params = []string{"branin"}, params{"parents": {"3"}, "offspring": {"10"}}
		for _, r := range collect(t, c.s) {
			if r.Generations != c.generations || r.Evaluations != c.evaluations || r.Stop != c.stop {
				t.Fatalf("%+v: got %s", c, outcome(r))
			}
		}
	}
}

// awkward returns a study of every algorithm at the smallest sizes.
func awkward(formula string) study.Settings {
	return study.Settings{
		Algorithms: []string{"ces", "fes", "esss"}, Formula: formula, Generations: []int64{40}, Runs: 4,
		Lower: []float64{-1}, Upper: []float64{1},
		Params: params{"parents": {"1"}, "offspring": {"1", "2"}, "population": {"1", "2"}, "fitness": {"raw", "shifted"}},
	}
}

func TestValuesThatAreNotFiniteNeverWin(t *testing.T) {
	for _, formula := range []string{"sqrt(x1-2)", "1/(x1-x1)", "-1/(x1-x1)"} {
		for _, r := range collect(t, awkward(formula)) {
			if r.Stop != backend.StopNoFiniteValue || !math.IsNaN(r.Best) || !math.IsNaN(r.Final) {
				t.Fatalf("%s: %s", formula, outcome(r))
			}
		}
	}
	s := awkward("sqrt(x1)")
	s.Start = []float64{0.3}
	for _, r := range collect(t, s) {
		if r.Best != math.Sqrt(r.X[0]) {
			t.Fatal(outcome(r))
		}
	}
}

func TestFlatFitnessGivesPlainZero(t *testing.T) {
	for _, s := range []study.Settings{awkward("x1-x1"), awkward("-(x1-x1)")} {
		for _, s.Maximize = range []bool{false, true} {
			for _, r := range collect(t, s) {
				if math.Float64bits(r.Best) != 0 || math.Float64bits(r.Final) != 0 {
					t.Fatal(outcome(r))
				}
			}
		}
	}
}

// The lowest and the highest x1 ever evaluated are the best of minimising and of maximising it.
func TestBoundsHoldHoweverTight(t *testing.T) {
	for _, upper := range []float64{1, math.Nextafter(1, 2), 1.001} {
		for _, rules := range [][]string{nil, {"clip", "reflect"}} {
			s := awkward("x1")
			s.Lower, s.Upper = []float64{1}, []float64{upper}
			s.Params["boundary"], s.Params["sigma"] = rules, []string{"1", "1e290"}
			for _, s.Maximize = range []bool{false, true} {
				for _, r := range collect(t, s) {
					if inside := r.Best >= 1 && r.Best <= upper; !inside {
						t.Fatalf("%v, upper %v: %s", rules, upper, outcome(r))
					}
				}
			}
		}
	}
}

func TestUnboundedPointsStayFinite(t *testing.T) {
	s := study.Settings{
		Algorithms: []string{"ces", "fes", "esss"}, Formula: "x1", Start: []float64{0}, Runs: 2,
		Params: params{"sigma": {"1e290"}},
	}
	for _, r := range collect(t, s) {
		if !stats.Finite(r.Final) || r.Best > -1e290 || r.X[0] != r.Best {
			t.Error(outcome(r))
		}
	}
}

func TestSeedZeroIsASeedOfItsOwn(t *testing.T) {
	s := study.Settings{Functions: []string{"sphere"}, Generations: []int64{1}, Runs: 1, Seeds: []uint64{0, 1}}
	first, again := collect(t, s), collect(t, s)
	if outcome(first[0]) != outcome(again[0]) || outcome(first[0]) == outcome(first[1]) {
		t.Errorf("seed 0: %v, then %v; seed 1: %v", first[0].Best, again[0].Best, first[1].Best)
	}
}

func TestCancelEndsAnEndlessRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := mustPlan(t, study.Settings{Algorithms: []string{"fes"}, Functions: []string{"sphere"}, Generations: []int64{backend.MaxGenerations}})
	err := p.Stream(ctx, func(*study.Result) error { return errors.New("a run ended") }, func(fraction float64) error {
		if fraction > 0 {
			cancel()
		}
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
