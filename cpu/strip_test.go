package cpu

import (
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/formula"
	"github.com/esgpu/esgpu/internal/lane"
	"github.com/esgpu/esgpu/internal/problem"
)

// The reference is the machine that evaluates one point, turn by turn.
func TestStripsChangeNoValue(t *testing.T) {
	const dim = 150 // more than one strip
	for _, src := range []string{
		"sum(i, i*x[i]^2 - cos(3*x[i]))",
		"sum(i, 1, n - 1, 100*(x[i+1] - x[i]^2)^2 + (1 - x[i])^2)",
		"prod(i, 1 + x[i]/n) + max(i, abs(x[i])*sqrt(i)) - min(i, x[n + 1 - i]/i)",
		"sum(i, 1, 20, sin(3*sum(j, i, n, x[j]*j) + 1)*x[i]/x1 - x[i])",
		"u[i] = x[i]*10^(i/n) + 1; v[i] = if(u[i] > 2, log(u[i]), u[i]^2) - x[i]; sum(i, u[i]*v[i] + exp(-v[i]))",
		"sum(i, if(i < 9, x[i], 2*x[i - 1])*x[i] + t)",
	} {
		parsed, err := formula.Parse(src)
		if err != nil {
			t.Fatal(err)
		}
		objective, err := parsed.Compile(dim)
		if err != nil {
			t.Fatal(err)
		}
		if !evaluatesAlike(t, objective) {
			t.Errorf("%s did not go in strips", src)
		}
	}
	// These have rotations.
	for _, function := range problem.Functions() {
		if objective, err := function.Compile(11); err == nil && !objective.Draws() {
			evaluatesAlike(t, objective)
		}
	}
}

func evaluatesAlike(t *testing.T, objective *bytecode.Program) (inStrips bool) {
	t.Helper()
	dim := objective.Dim
	for _, shape := range [][2]int{{1, 1}, {1, 17}, {3, 8}, {12, 20}} {
		forKernels(t, dim, func(f *fixture) {
			f.Objective = objective
			op := backend.Evaluate{X: f.floatTensor(dim, shape[1]), Cost: f.floatTensor(1, shape[1])}
			f.open(shape[0])
			x := set(f, op.X, f.uniform)
			f.do(5, op)
			expect(f, op.Cost, func(_, run, k int) float64 {
				point := make([]float64, dim)
				for j := range point {
					point[j] = x[j][run][k]
				}
				return lane.Cost(objective.Eval(point, 5, nil), 1)
			})
			inStrips = f.batch.interpreter.plans[objective] != nil
		})
	}
	return inStrips
}
