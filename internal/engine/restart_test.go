package engine

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/study"
)

// On a flat function of two variables a stage has 10 + ⌈60/λ⌉ generations:
// 20 of 6 points, 15 of 12, 13 of 24 and 12 of 48.
func TestRestartsDoubleThePopulationWithinTheLimits(t *testing.T) {
	const none = backend.MaxGenerations
	for _, c := range []struct {
		formula, restarts            string
		maxGenerations, maxEvaluated int64
		generations, evaluations     int64
		stop                         backend.Stop
	}{
		{"0*x2", "0", none, 9999, 19, 120, backend.StopConverged},
		{"0*x2", "3", none, 9999, 59, 1188, backend.StopConverged},
		{"0*x2", "3", 19, 9999, 19, 120, backend.StopGenerations},
		{"0*x2", "3", 20, 9999, 20, 132, backend.StopGenerations},
		{"0*x2", "3", 40, 9999, 40, 444, backend.StopGenerations},
		{"0*x2", "3", none, 323, 34, 300, backend.StopConverged},
		{"0*x2", "3", none, 324, 35, 324, backend.StopEvaluations},
		{"sqrt(-1 - x2^2)", "1", none, 9999, 34, 300, backend.StopNoFiniteValue},
	} {
		r := collect(t, study.Settings{
			Algorithms: []string{"cma"}, Formula: c.formula, Start: []float64{1}, Runs: 1, Params: map[string][]string{"restarts": {c.restarts}},
			Generations: []int64{c.maxGenerations}, Evaluations: []int64{c.maxEvaluated},
		})[0]
		if r.Generations != c.generations || r.Evaluations != c.evaluations || r.Stop != c.stop {
			t.Errorf("%+v: got %s", c, outcome(r))
		}
	}
}

// restarting has runs that restart at different generations, and end in different stages.
func restarting() study.Settings {
	return study.Settings{
		Algorithms: []string{"cma"}, Formula: "-sum(i, x[i]^2 - 10*cos(2*pi*x[i]) + 10)", Maximize: true,
		Lower: []float64{-5, -5, -5}, Upper: []float64{5}, Runs: 7, Evaluations: []int64{2500}, Targets: []float64{-0.1},
		Params: map[string][]string{"tol-x": {"0.03"}},
	}
}

func TestRecordsAndCurvesSpanRestarts(t *testing.T) {
	s := restarting()
	kept := computed(t, s)
	s.Populations = []int64{0, 1, 2, 3, 4, 5, 6}
	stages := map[int]bool{}
	for i, r := range collect(t, s) {
		values, points := r.Records.Get(algorithm.ValuesLog), r.Records.Get(algorithm.PointsLog)
		if outcome(r) != outcome(kept[i]) || values.Len() != int(r.Generations)+1 || r.Records.Get("best").Len() != values.Len() {
			t.Fatalf("%d generations recorded of %s, which was kept as %s", values.Len(), outcome(r), outcome(kept[i]))
		}
		var curve []study.CurvePoint
		var x []float64
		now, mark := study.CurvePoint{Best: math.Inf(-1)}, int64(0)
		for g := range values.Len() {
			all := values.At(g)
			now.Generation, now.Evaluations = int64(g), now.Evaluations+int64(len(all))
			if best := slices.Max(all); best > now.Best {
				k := slices.Index(all, best)
				now.Best, x = best, []float64{points.At(g)[k], points.At(g)[len(all)+k], points.At(g)[2*len(all)+k]}
			}
			if now.Generation == mark || now.Generation == r.Generations {
				curve, mark = append(curve, now), study.NextCurveGeneration(mark)
			}
		}
		if now != (study.CurvePoint{Generation: r.Generations, Evaluations: r.Evaluations, Best: r.Best}) || !slices.Equal(x, r.X) || !slices.Equal(curve, kept[i].Curve) {
			t.Errorf("run %d is %s with the curve %v; its records give %v and %v", i, outcome(r), kept[i].Curve, x, curve)
		}
		stages[values.WidthAt(values.Len())] = true
	}
	if len(stages) < 2 {
		t.Errorf("the runs all ended with a population of %v", stages)
	}
}

func TestARestartDrawsAnew(t *testing.T) {
	s := study.Settings{Algorithms: []string{"cma"}, Formula: "0*x2", Start: []float64{1}, Runs: 1, Generations: []int64{35}, Populations: []int64{0}}
	points := collect(t, s)[0].Records.Get(algorithm.PointsLog)
	if a, b, c := points.At(0)[0], points.At(20)[0], points.At(35)[0]; a == b || b == c || a == c {
		t.Errorf("the stages begin with x1 = %v, %v and %v", a, b, c)
	}
}

func TestRestartsGoOnFromSavedStates(t *testing.T) {
	s := restarting()
	want := computed(t, s)
	for _, damaged := range []bool{false, true} {
		m, seen := newMemory(mustPlan(t, s)), map[[2]bool]bool{}
		for attempt, err := 0, context.Canceled; err != nil; attempt++ {
			if !errors.Is(err, context.Canceled) {
				t.Fatal(err)
			}
			for name, state := range m.saved {
				at := checkpoint(state.generation)
				seen[[2]bool{at.stage() > 0, at.generation() > 0}] = true
				if damaged && !m.damaged && at.stage() > 0 && m.finished[name].Configuration == nil {
					// The run starts again, so its next save is an earlier one.
					m.saved[name], m.damaged = savedState{state.generation, state.data[:9]}, true
				}
			}
			s.Threads = 1 + attempt%2
			p := mustPlan(t, s)
			p.cpu = narrowed{p.cpu, 2 + attempt%4, nil}
			ctx, cancel := context.WithCancel(t.Context())
			m.interrupt = cancel
			err = p.Run(ctx, m)
		}
		if len(seen) != 3 || m.damaged != damaged || len(m.finished) != len(want) {
			t.Fatalf("kinds of state: %v; damaged: %v; %d runs", seen, m.damaged, len(m.finished))
		}
		for i, got := range m.results() {
			if outcome(got) != outcome(want[i]) || !slices.Equal(got.Curve, want[i].Curve) {
				t.Errorf("got  %s %v\nwant %s %v", outcome(got), got.Curve, outcome(want[i]), want[i].Curve)
			}
		}
	}
}

func TestATraceSpansRestarts(t *testing.T) {
	s := restarting()
	s.Populations = []int64{0, 1, 2, 3, 4, 5, 6}
	recorded := collect(t, s)
	s.Populations, s.Trace = nil, true
	for run, r := range collect(t, s) {
		values := recorded[run].Records.Get(algorithm.ValuesLog).Data
		for i, e := range r.Trace.Evaluations {
			last := i == len(r.Trace.Evaluations)-1
			if e.Value != values[e.Number-1] || e.Best != slices.Max(values[:e.Number]) || last != (e.Number == r.Evaluations) ||
				!last && !e.Improves && !e.Landmark {
				t.Fatalf("run %d has %+v, and the value %v", run, e, values[e.Number-1])
			}
		}
	}
}
