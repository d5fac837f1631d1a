package esgonum_test

import (
	"fmt"
	"log"
	"math"
	"slices"
	"sync"
	"testing"
	"testing/synctest"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/esgpu/esgpu"
	"github.com/esgpu/esgpu/esgonum"
)

var rosenbrock = optimize.Problem{Func: functions.ExtendedRosenbrock{}.Func}

func ExampleMethod() {
	method := &esgonum.Method{Options: esgpu.Options{Algorithm: "cma", Target: new(1e-12)}}
	result, err := optimize.Minimize(rosenbrock, []float64{-1.2, 1}, nil, method)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v at %.3f\n", result.Status, result.X)
	// Output: FunctionThreshold at [1.000 1.000]
}

// A bubble fails on a deadlock, or if a goroutine is left in it.
func TestMethodDoesEsgpusRun(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := &esgonum.Method{Options: esgpu.Options{Algorithm: "fes", Generations: 5}, Lower: []float64{-2, -2}, Upper: []float64{2}, Scatter: true}
		want, _ := esgpu.Minimize(t.Context(), rosenbrock.Func, m.Lower, m.Upper, m.Options)
		for _, tasks := range []int{0, 3, 500} {
			got, err := optimize.Minimize(rosenbrock, []float64{9, 9}, &optimize.Settings{Concurrent: tasks}, m)
			if err != nil || got.F != want.Best || !slices.Equal(got.X, want.X) || int64(got.FuncEvaluations) != want.Evaluations ||
				got.MajorIterations != 6 || got.Status != optimize.IterationLimit {
				t.Errorf("%d tasks: got %+v, %v; want %+v", tasks, got, err, want)
			}
		}
	})
}

func TestGonumsLimitsKeepTheBestPoint(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for limit := 1; limit < 40; limit++ {
			for status, settings := range map[optimize.Status]optimize.Settings{
				optimize.FunctionEvaluationLimit: {FuncEvaluations: limit, Concurrent: limit%4 + 1},
				optimize.IterationLimit:          {MajorIterations: limit, Concurrent: limit%4 + 1},
			} {
				var mu sync.Mutex
				lowest := math.Inf(1)
				got, err := optimize.Minimize(optimize.Problem{Func: func(x []float64) float64 {
					mu.Lock()
					defer mu.Unlock()
					lowest = min(lowest, rosenbrock.Func(x))
					return rosenbrock.Func(x)
				}}, []float64{-1.2, 1}, &settings, &esgonum.Method{Options: esgpu.Options{Algorithm: "cma"}})
				if err != nil || got.Status != status || got.F != lowest || rosenbrock.Func(got.X) != lowest {
					t.Errorf("%+v: got %+v, %v; the lowest was %v", settings, got, err, lowest)
				}
			}
		}
	})
}

func TestRefusalsAreErrors(t *testing.T) {
	nowhere := optimize.Problem{Func: func([]float64) float64 { return math.NaN() }}
	for _, m := range []*esgonum.Method{
		{Options: esgpu.Options{Algorithm: "none"}}, {Options: esgpu.Options{Runs: 2}}, {Scatter: true}, {Options: esgpu.Options{Generations: 2}},
	} {
		if got, err := optimize.Minimize(nowhere, []float64{0}, nil, m); err == nil || got.Status != optimize.Failure {
			t.Errorf("%+v: got %v, %v", m, got.Status, err)
		}
	}
}
