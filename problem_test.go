package esgpu_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/esgpu/esgpu"
)

func TestProblemFileServesAFunc(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p.toml")
	const text = "constraints = ['k + r <= 10']\n[variables]\nk = {lower = 0, upper = 9, integer = true}\nr = {lower = 0.5, upper = 100, log = true}"
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	area := func(x []float64) float64 {
		if x[0] != math.Floor(x[0]) || x[1] < 0.5 || x[0]+x[1] > 10+20*0x1p-50 { // the allowance for rounding
			t.Errorf("asked about %v", x)
		}
		return x[0] * x[1]
	}
	runs, err := esgpu.Run(t.Context(), esgpu.Problem{File: path, Func: area, Maximize: true}, esgpu.Options{Runs: 1, Evaluations: 10_000})
	if err != nil || runs[0].Violation != 0 || runs[0].X[0] != 5 || math.Abs(runs[0].Best-25) > 1e-6 {
		t.Errorf("%+v, %v", runs, err)
	}
}

// A user's formula is to take at most 1.2 times as long as the built-in. They take turns, so that a busy machine slows both.
func BenchmarkOwnRastrigin(b *testing.B) {
	var spent [2]time.Duration
	for b.Loop() {
		for i, p := range []esgpu.Problem{{Function: "rastrigin"}, {Formula: "10*n + sum(i, x[i]^2 - 10*cos(2*pi*x[i]))"}} {
			p.Dim, p.Lower, p.Upper = 30, []float64{-5.12}, []float64{5.12}
			start := time.Now()
			if _, err := esgpu.Run(b.Context(), p, esgpu.Options{Algorithm: "ces", Runs: 2, Generations: 100, Threads: 1, Backend: "cpu"}); err != nil {
				b.Fatal(err)
			}
			spent[i] += time.Since(start)
		}
	}
	b.ReportMetric(spent[1].Seconds()/spent[0].Seconds(), "own/built-in")
}
