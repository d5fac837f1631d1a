package esgpu_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"gorgonia.org/tensor"

	"github.com/esgpu/esgpu"
	"github.com/esgpu/esgpu/internal/testkit"
)

var box = esgpu.Problem{Lower: lower, Upper: upper}

func TestZeroSeedMeansTheDefault(t *testing.T) {
	best := func(o esgpu.Options) float64 {
		o.Generations = 1
		r, err := esgpu.Minimize(t.Context(), bowl, lower, upper, o)
		if (err != nil) != (o.ZeroSeed && o.Seed != 0) {
			t.Errorf("%+v: %v", o, err)
		}
		return r.Best
	}
	if unset := best(esgpu.Options{}); unset != best(esgpu.Options{Seed: 1}) || unset == best(esgpu.Options{ZeroSeed: true}) {
		t.Error("an unset seed is not seed 1, or seed 0 is")
	}
	best(esgpu.Options{Seed: 2, ZeroSeed: true})
}

// A bubble fails if a goroutine is left in it.
func TestCallsDoNotOverlapNorOutliveRun(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var inside atomic.Int32
		ctx, cancel := context.WithTimeout(t.Context(), 2500*time.Millisecond)
		defer cancel()
		var reports []int64
		_, err := esgpu.Minimize(ctx, func(x []float64) float64 {
			if inside.Add(1) > 1 {
				t.Error("two calls at once")
			}
			defer inside.Add(-1)
			time.Sleep(time.Second)
			return bowl(x)
		}, lower, upper, esgpu.Options{Runs: 8, Threads: 4, Progress: func(p esgpu.Progress) { reports = append(reports, p.Evaluations) }})
		if !errors.Is(err, context.DeadlineExceeded) || inside.Load() != 0 || len(reports) < 20 || reports[len(reports)-1] != 2 {
			t.Errorf("%v with %d calls under way, after the reports %v", err, inside.Load(), reports)
		}
	})
}

func TestAFaultyObjectiveGivesAnError(t *testing.T) {
	for want, p := range map[string]esgpu.Problem{
		"ended its goroutine": {Func: func([]float64) float64 { runtime.Goexit(); return 0 }},
		"panicked at [":       {Func: func([]float64) float64 { panic("no") }},
		"panicked: no":        {Batch: func(context.Context, *tensor.Dense) ([]float64, error) { panic("no") }},
		"returned 1 values":   {Batch: func(context.Context, *tensor.Dense) ([]float64, error) { return []float64{1}, nil }},
		"context canceled":    {Batch: func(context.Context, *tensor.Dense) ([]float64, error) { return nil, context.Canceled }},
		"only one of":         {Func: bowl, Function: "sphere"},
	} {
		p.Lower, p.Upper = lower, upper
		if _, err := esgpu.Run(t.Context(), p, esgpu.Options{Workers: 3}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAskAndTellDoesRunsRuns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		options, problem := esgpu.Options{Algorithm: "fes", Runs: 5, Generations: 6, Target: new(0.01)}, box
		o, err := esgpu.NewOptimizer(t.Context(), problem, options)
		if err != nil || o.Tell(nil) == nil {
			t.Fatalf("%v, or Tell came before Ask", err)
		}
		for points := o.Ask(); points != nil; points = o.Ask() {
			var values []float64
			for _, x := range points {
				values = append(values, bowl(x))
			}
			if !reflect.DeepEqual(o.Ask(), points) || o.Tell(values[1:]) == nil || o.Tell(values) != nil {
				t.Fatal("a second Ask differs, or Tell miscounts")
			}
		}
		problem.Func = bowl
		want, _ := esgpu.Run(t.Context(), problem, options)
		if got, err := o.Close(); err != nil || len(got) != 5 || !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	})
}

func TestAnUnfinishedOptimizerLeavesNoGoroutine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o, _ := esgpu.NewOptimizer(context.Background(), box, esgpu.Options{})
		o.Ask()
		if _, err := o.Close(); !errors.Is(err, context.Canceled) || o.Ask() != nil {
			t.Errorf("got %v, or points after Close", err)
		}
	})
	before := runtime.NumGoroutine()
	o, _ := esgpu.NewOptimizer(context.Background(), box, esgpu.Options{})
	o.Ask()
	for deadline := time.Now().Add(30 * time.Second); runtime.NumGoroutine() > before; time.Sleep(time.Millisecond) {
		if runtime.GC(); time.Now().After(deadline) {
			t.Fatal("an abandoned optimizer keeps its goroutines")
		}
	}
}

func TestASeparateModuleCanUseUs(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program")
	}
	here, errHere := os.Getwd()
	source, errSource := os.ReadFile(filepath.Join("examples", "minimize", "main.go"))
	dir := t.TempDir()
	write := func(name, text string) error { return os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666) }
	if err := errors.Join(errHere, errSource, write("main.go", string(source)), write("go.mod", "module example.com/mine\n\ngo 1.26.0\n"),
		write("go.work", fmt.Sprintf("go 1.26.0\n\nuse .\nuse %q\n", here))); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), testkit.Tool(t, "go"), "run", ".")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK="+filepath.Join(dir, "go.work"), "GOPROXY=off")
	if out, err := cmd.CombinedOutput(); err != nil || string(out) != "[1.000 -2.000]\n" {
		t.Errorf("%v: %s", err, out)
	}
}
