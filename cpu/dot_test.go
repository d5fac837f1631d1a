package cpu

import (
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/formula"
	"github.com/esgpu/esgpu/internal/lane"
)

// Eval takes every pass of a loop by itself. Each formula says whether the interpreter should not have to.
func TestDotKeepsTheBits(t *testing.T) {
	const tables = "w = [0.3, -1.7, 2.9]; a = [[0.1, 0.2, 0.3], [0.7, 1.1, 1.3], [1.7, 1.9, 2.3]]; u[i] = 3*x[i]; v[i] = x[i]/7\n"
	for src, want := range map[string]bool{
		"sum(j, w[j]*x[j])":                      true,
		"sum(j, 2, n, x[j-1]*w[j])":              true,
		"sum(i, sum(j, a[i, j]*v[j])^2)":         true,
		"sum(i, sum(j, i, n, a[i, j]*u[j])^2)":   true,
		"sum(i, sum(j, a[j, i]*x[j])^2)":         false,
		"sum(i, sum(j, w[i]*x[j])^2)":            false,
		"sum(i, sum(j, w[j]*v[i])^2)":            false,
		"sum(j, a[j, j]*x[j])":                   false,
		"sum(j, w[j]*x[n+1-j])":                  false,
		"sum(i, sum(j, 1, i, w[j]*x[j])^2)":      false,
		"sum(j, if(j < n, w[j]*x[j] + u[1], 0))": false,
	} {
		parsed, err := formula.Parse(tables + src)
		if err != nil {
			t.Fatal(err)
		}
		objective, err := parsed.Compile(3)
		if err != nil {
			t.Fatal(err)
		}
		m, got := bytecode.NewMachine(objective), false
		for in := m.Advance(); in != nil && !got; in = m.Advance() {
			if in.Op == bytecode.MulAdd {
				factors, _ := m.Dot(in)
				got = factors != nil
			}
		}
		if got != want {
			t.Errorf("%s: done in one call: %t", src, got)
		}
		t.Run(src, func(t *testing.T) {
			forWidths(t, 3, func(f *fixture, width int) {
				f.Objective = objective
				op := backend.Evaluate{X: f.floatTensor(3, width), Cost: f.floatTensor(1, width)}
				f.open(3)
				x := set(f, op.X, f.uniform)
				f.do(0, op)
				expect(f, op.Cost, func(_, run, k int) float64 {
					return lane.Cost(objective.Eval([]float64{x[0][run][k], x[1][run][k], x[2][run][k]}, 0, nil), 1)
				})
			})
		})
	}
}
