package engine_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/study"
)

// The two give the same bits, and no value where x2 > 4.
const ridgeFormula = "if(x2 > 4, sqrt(-x2), -abs(x1 - 1) - abs(x2) - abs(x3))"

func ridge(x []float64) float64 {
	if x[1] > 4 {
		return math.NaN()
	}
	return -math.Abs(x[0]-1) - math.Abs(x[1]) - math.Abs(x[2])
}

func onRidge(algorithm string, h study.BlackBox) study.Settings {
	return study.Settings{
		Algorithms: []string{algorithm}, BlackBox: h, Dims: []int64{3}, Lower: []float64{-5}, Upper: []float64{5}, Maximize: true,
		Runs: 9, Generations: []int64{12}, Targets: []float64{-0.7}, Backend: "cpu",
	}
}

func hostedResults(t *testing.T, s study.Settings) (all []study.Result, evaluations int64, err error) {
	t.Helper()
	planned, err := engine.New(s)
	if err != nil {
		t.Fatal(err)
	}
	err = planned.Stream(t.Context(), func(r *study.Result) error {
		all = append(all, study.Result{Best: r.Best, Final: r.Final, X: r.X, Evaluations: r.Evaluations, Stop: r.Stop, Records: r.Records})
		evaluations += r.Evaluations
		return nil
	}, nil)
	return all, evaluations, err
}

func TestAHostGivesAFormulasRunsAndIsCalledOncePerEvaluation(t *testing.T) {
	var calls atomic.Int64
	counted := func(x []float64) float64 {
		calls.Add(1)
		return ridge(x)
	}
	batch := func(_ context.Context, x, values []float64) error {
		for i := range values {
			values[i] = counted(x[3*i:])
		}
		return nil
	}
	for _, a := range algorithm.All() {
		s := onRidge(a.Name, study.BlackBox{})
		s.Formula = ridgeFormula
		want, _, _ := hostedResults(t, s)
		for i, h := range []study.BlackBox{{Func: counted}, {Func: counted}, {Batch: batch}} {
			s := onRidge(a.Name, h)
			s.Workers, s.Threads = []int{1, 5, 2}[i], []int{1, 2, 3}[i]
			calls.Store(0)
			got, evaluations, err := hostedResults(t, s)
			if err != nil || len(got) != 9 || fmt.Sprint(got) != fmt.Sprint(want) || calls.Load() != evaluations {
				t.Errorf("%s, case %d: %v; %d calls for %d evaluations\n%v\n%v", a.Name, i, err, calls.Load(), evaluations, got, want)
			}
		}
	}
}

func TestAHostIsCalledThroughRestarts(t *testing.T) {
	var calls int64
	hosted, plain := onRidge("cma", study.BlackBox{Func: func(x []float64) float64 {
		calls++
		return ridge(x)
	}}), onRidge("cma", study.BlackBox{})
	plain.Formula = ridgeFormula
	for _, s := range []*study.Settings{&hosted, &plain} {
		s.Generations, s.Targets, s.Evaluations, s.Params = nil, nil, []int64{8000}, map[string][]string{"restarts": {"2"}}
	}
	got, evaluations, err := hostedResults(t, hosted)
	want, _, _ := hostedResults(t, plain)
	plain.Params["restarts"] = []string{"0"}
	if _, fewer, _ := hostedResults(t, plain); err != nil || fmt.Sprint(got) != fmt.Sprint(want) || calls != evaluations || fewer >= evaluations {
		t.Errorf("%v; %d calls for %d evaluations, and %d without restarts\n%v\n%v", err, calls, evaluations, fewer, got, want)
	}
}

func TestFewRunsKeepEveryWorkerBusy(t *testing.T) {
	// Each call waits until all workers are in one. A tile holds one run of 400, and the last case needs every run at once.
	for _, c := range []struct {
		workers, runs int
		population    string
	}{{12, 1, "400"}, {12, 4, "3"}} {
		var inside, most atomic.Int64
		full, fill := context.WithTimeout(t.Context(), 20*time.Second)
		s := onRidge("esss", study.BlackBox{Func: func([]float64) float64 {
			n := inside.Add(1)
			defer inside.Add(-1)
			if n >= int64(c.workers) {
				most.Store(max(n, most.Load()))
				fill()
			}
			<-full.Done()
			return -1
		}})
		s.Workers, s.Threads, s.Runs, s.Params = c.workers, 1, int64(c.runs), map[string][]string{"population": {c.population}}
		if _, _, err := hostedResults(t, s); err != nil || most.Load() != int64(c.workers) {
			t.Errorf("%+v: %d calls at once, %v", c, most.Load(), err)
		}
		fill()
	}
}

func TestPopulationsCostNoFurtherCall(t *testing.T) {
	calls := 0.0
	s := onRidge("esss", study.BlackBox{Func: func([]float64) float64 {
		calls++
		return -calls
	}})
	s.Runs, s.Populations = 1, []int64{0}
	all, evaluations, err := hostedResults(t, s)
	if err != nil || calls != float64(evaluations) {
		t.Fatalf("%v calls for %d evaluations, %v", calls, evaluations, err)
	}
	for i, value := range all[0].Records.Get(algorithm.ValuesLog).Data {
		if value != -float64(i+1) {
			t.Fatalf("value %d is recorded as %v", i, value)
		}
	}
}

func TestOneRunsFailureEndsTheRunsBeforeIt(t *testing.T) {
	broken := errors.New("broken")
	var first []float64
	var once sync.Once
	s := onRidge("esss", study.BlackBox{Batch: func(_ context.Context, x, _ []float64) error {
		once.Do(func() { first = x })
		return nil
	}})
	s.Runs = 1
	if _, _, err := hostedResults(t, s); err != nil {
		t.Fatal(err)
	}
	s.Runs, s.Workers = 2, 2
	s.BlackBox.Batch = func(ctx context.Context, x, _ []float64) error {
		if !reflect.DeepEqual(x, first) {
			return broken
		}
		<-ctx.Done()
		return ctx.Err()
	}
	if _, _, err := hostedResults(t, s); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}
