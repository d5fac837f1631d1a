package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/plan"
	"github.com/esgpu/esgpu/internal/study"
)

// Soft selection's population is what it evaluated, so its records give the trace by another way.
func TestTraceNumbersEvaluationsByPosition(t *testing.T) {
	s := study.Settings{
		Algorithms: []string{"esss"}, Functions: []string{"two-peaks"}, Start: []float64{1, 1}, Params: params{"population": {"7"}},
		Runs: 12, Generations: []int64{150}, Targets: []float64{1.00254}, Populations: []int64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
	}
	recorded, stops := collect(t, s), map[backend.Stop]bool{}
	s.Populations, s.Trace = nil, true
	for run, r := range collect(t, s) {
		var got, want []int64
		values, best := recorded[run].Records.Get(algorithm.ValuesLog).Data, math.Inf(-1)
		for i, v := range values {
			if v > best {
				best, want = v, append(want, int64(i+1))
			}
		}
		for _, e := range r.Trace.Evaluations {
			if e.Improves {
				got = append(got, e.Number)
			}
			if e.Value != values[e.Number-1] || e.Best != slices.Max(values[:e.Number]) {
				t.Fatalf("run %d has %+v, and the value %v", run, e, values[e.Number-1])
			}
		}
		if stops[r.Stop] = true; !slices.Equal(got, want) {
			t.Errorf("run %d improves at %v, want %v", run, got, want)
		}
	}
	if len(stops) != 2 {
		t.Errorf("the runs should stop for two reasons, not %v", stops)
	}
}

func TestEveryAlgorithmTracesAllThatItEvaluates(t *testing.T) {
	s := study.Settings{Functions: []string{"rastrigin"}, Dims: []int64{3}, Runs: 3, Generations: []int64{400}, TargetErrors: []float64{0.5}}
	for _, a := range algorithm.All() {
		s.Algorithms = append(s.Algorithms, a.Name)
	}
	plain := collect(t, s)
	objective, err := plan.ProblemOf(plain[0].Configuration)
	if err != nil {
		t.Fatal(err)
	}
	s.Trace = true
	restarted := false
	for i, r := range collect(t, s) {
		restarted = restarted || r.Configuration.Algorithm.Name == "cma" && r.Evaluations > (r.Generations+1)*cmaPopulation(r)
		name, end := r.Configuration.Algorithm.Name, r.Trace.Evaluations[len(r.Trace.Evaluations)-1]
		if want := plain[i]; end.Number != want.Evaluations || end.Best != want.Best || r.Final != want.Final {
			t.Errorf("%s: the trace ends on %+v, and the run on %v after %d", name, end, want.Best, want.Evaluations)
		}
		for _, e := range r.Trace.Evaluations {
			if got := objective.Objective.Eval(e.X, 0, nil); got != e.Value {
				t.Fatalf("%s: %+v, whose point has the value %v", name, e, got)
			}
		}
	}
	if !restarted {
		t.Error("no run restarted")
	}
}

func TestLandmarks(t *testing.T) {
	want := []int64{3, 6, 15, 30, 60, 150, 300, 600, 1500, 3000, 6000}
	for k := range 81 {
		want = append(want, int64(math.Pow(10, float64(k)/20)+1e-9))
	}
	slices.Sort(want)
	var got []int64
	for n := int64(1); n <= 10_000; n = nextLandmark(n, 3) {
		got = append(got, n)
	}
	if want = slices.Compact(want); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestALongTraceKeepsTheFirstAtEachLevel(t *testing.T) {
	const count = 20 * study.FullTrace
	problem := &plan.Problem{Problem: backend.Problem{Objective: &bytecode.Program{Dim: 2}}, Optimum: 5}
	var trace tracer
	// The error first falls below 10^-k at evaluation 20,000k + 1.
	for n := 1; n <= count; n++ {
		trace.add(problem, 5+math.Pow(10, -(float64(n)-0.5)/20_000), n == count)
	}
	for k := 1; k <= 8; k++ {
		i := slices.IndexFunc(trace.Evaluations, func(e study.Evaluation) bool { return e.Best-5 <= math.Pow(10, -float64(k)) })
		if got := trace.Evaluations[i].Number; got != int64(20_000*k+1) {
			t.Errorf("10^-%d is reached at %d", k, got)
		}
	}
	if n := len(trace.Evaluations); n > study.FullTrace+1100 || trace.Evaluations[n-1].Number != count {
		t.Errorf("the trace has %d entries, and ends on %+v", n, trace.Evaluations[n-1])
	}
}

// cmaPopulation is that of the first generation, before any restart.
func cmaPopulation(r study.Result) int64 { return 4 + int64(3*math.Log(float64(r.Configuration.Dim))) }
