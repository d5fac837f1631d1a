package esgpu_test

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/esgpu/esgpu"
)

// The lightest can that holds 330 has h = 2r, and an area of 6π(330/2π)^⅔.
const simulatedCan = `minimize = "area"
outputs = ["volume", "area"]
constraints = ["volume >= 330", "h <= 10*r"]
variables = { r = [0.1, 20], h = [0.1, 40] }`

func can(t *testing.T, calls *atomic.Int64) (path string, simulate func([]float64) map[string]float64) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "can.toml")
	if err := os.WriteFile(path, []byte(simulatedCan), 0o600); err != nil {
		t.Fatal(err)
	}
	return path, func(x []float64) map[string]float64 {
		if calls.Add(1); x[1] > 10.001*x[0] {
			t.Errorf("asked about %v", x)
		}
		return map[string]float64{"area": 2 * math.Pi * x[0] * (x[0] + x[1]), "volume": math.Pi * x[0] * x[0] * x[1]}
	}
}

func TestASimulatorsOutputsMakeTheObjectiveAndTheConstraints(t *testing.T) {
	var calls atomic.Int64
	path, simulate := can(t, &calls)
	want := 6 * math.Pi * math.Pow(330/(2*math.Pi), 2.0/3)
	for algorithm, budget := range map[string]int64{"cma": 1500, "de": 10_000} {
		runs, err := esgpu.Run(t.Context(), esgpu.Problem{File: path, Simulate: simulate}, esgpu.Options{Algorithm: algorithm, Runs: 5, Evaluations: budget})
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range runs {
			if at := simulate(r.X); math.Abs(r.Best/want-1) > 1e-6 || r.Violation != 0 || !slices.Equal(r.Outputs, []float64{at["volume"], at["area"]}) {
				t.Errorf("%s: %+v", algorithm, r)
			}
		}
	}
}

func TestTheJournalKeepsEveryOutput(t *testing.T) {
	var calls atomic.Int64
	path, simulate := can(t, &calls)
	sweep := func(dir string, interruptEvery int64) (runs []esgpu.Result, paid int64) {
		calls.Store(0)
		for err := context.Canceled; err != nil; {
			ctx, cancel := context.WithCancel(t.Context())
			err = esgpu.Sweep(ctx, dir, esgpu.Study{
				Flags: map[string]string{"problem": path, "runs": "2", "evaluations": "900", "tol-x": "1e-3"}, Note: func(string) {},
				Simulate: func(x []float64) map[string]float64 {
					if (calls.Load()+1)%interruptEvery == 0 {
						cancel()
					}
					return simulate(x)
				},
			})
			if err != nil && ctx.Err() == nil {
				t.Fatal(err)
			}
			cancel()
		}
		for r, err := range esgpu.Read(dir) {
			if err != nil {
				t.Fatal(err)
			}
			runs = append(runs, r.Result)
		}
		return runs, calls.Load()
	}
	want, once := sweep(t.TempDir(), math.MaxInt64)
	got, paid := sweep(t.TempDir(), 211)
	if paid != once || !slices.EqualFunc(got, want, func(a, b esgpu.Result) bool {
		return a.Best == b.Best && len(a.Outputs) == 2 && slices.Equal(a.Outputs, b.Outputs)
	}) {
		t.Errorf("%d calls gave %+v, and %d gave %+v", paid, got, once, want)
	}
}

func TestATimeLimitCutsAGenerationShort(t *testing.T) {
	calls, lowest := int64(0), math.Inf(1)
	slow := func(x []float64) float64 {
		time.Sleep(time.Millisecond)
		calls, lowest = calls+1, min(lowest, x[0])
		return x[0]
	}
	r, err := esgpu.Minimize(t.Context(), slow, []float64{0}, []float64{1}, esgpu.Options{Params: map[string]any{"population": 50_000}, TimeLimit: 300 * time.Millisecond})
	if err != nil || r.Stop != esgpu.StopTimeLimit || r.Evaluations != calls || r.Best != lowest {
		t.Errorf("%+v after %d calls, of which the lowest was %v: %v", r, calls, lowest, err)
	}
}
