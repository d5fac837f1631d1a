package cpu

import (
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/lane"
)

// noisyObjective is log(normal + Σⱼ xⱼ·uniform) + t in three coordinates, which is often NaN.
func noisyObjective() *bytecode.Program {
	sum, draw := bytecode.Operand{Space: bytecode.Vector}, bytecode.Operand{Space: bytecode.Vector, At: 1}
	first, last := bytecode.Operand{Space: bytecode.Constant}, bytecode.Operand{Space: bytecode.Constant, At: 1}
	j := bytecode.Operand{Space: bytecode.Index, At: 1}
	return &bytecode.Program{
		Dim: 3, Indices: 2, Vectors: 2, Constants: []float64{0, 2}, Result: sum,
		Code: []bytecode.Instr{
			{Op: bytecode.Normal, Dst: sum},
			{Op: bytecode.Loop, Dst: j, A: first, B: last, Jump: 5},
			{Op: bytecode.Uniform, Dst: draw},
			{Op: bytecode.MulAdd, Dst: sum, A: bytecode.Operand{Space: bytecode.Point, Via: 1}, B: draw, C: sum},
			{Op: bytecode.Next, Dst: j, B: last, Jump: 2},
			{Op: bytecode.Log, Dst: sum, A: sum},
			{Op: bytecode.Add, Dst: sum, A: sum, B: bytecode.Operand{Space: bytecode.Generation}},
		},
	}
}

func TestEvaluate(t *testing.T) {
	for name, objective := range map[string]*bytecode.Program{
		"noisy":      noisyObjective(),
		"coordinate": {Dim: 3, Result: bytecode.Operand{Space: bytecode.Point, At: 2}},
		"constant":   {Dim: 3, Constants: []float64{4}, Result: bytecode.Operand{Space: bytecode.Constant}},
	} {
		t.Run(name, func(t *testing.T) {
			forWidths(t, 3, func(f *fixture, width int) {
				f.Objective = objective
				op := backend.Evaluate{X: f.floatTensor(3, width), Cost: f.floatTensor(1, width)}
				f.open(3)
				x := set(f, op.X, f.uniform)
				for _, sign := range []float64{1, -1} {
					f.Maximize = sign < 0
					f.do(5, op)
					expect(f, op.Cost, func(_, run, k int) float64 {
						noise := func(op bytecode.Op, draw uint32) float64 {
							return lane.Noise(seed, runNumber(run), 5, uint32(k), draw, op == bytecode.Normal)
						}
						return lane.Cost(objective.Eval([]float64{x[0][run][k], x[1][run][k], x[2][run][k]}, 5, noise), sign)
					})
				}
			})
		})
	}
}
