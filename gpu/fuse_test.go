package gpu

import (
	"math/rand/v2"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/verify"
)

func TestDeviceFusesOnlyGathersThatAreIndependent(t *testing.T) {
	d := device(t)
	for name, moves := range map[string][][2]int{
		"more than a launch takes":  {{1, 0}, {2, 0}, {3, 0}, {4, 0}},
		"reads what was written":    {{1, 0}, {2, 1}, {3, 2}},
		"overwrites what was read":  {{1, 0}, {0, 2}},
		"reads an earlier's output": {{1, 0}, {3, 2}, {4, 1}},
	} {
		p := program(&bytecode.Program{Dim: 2, Result: bytecode.Operand{Space: bytecode.Point}})
		picks, inputs := p.Tensor(backend.Uint32, 1, 300), map[backend.Tensor]func(int) float64{}
		var x [5]backend.Tensor
		for i := range x {
			x[i] = p.Tensor(backend.Float64, 2, picks.Width)
			inputs[x[i]] = drawn(uint64(i), (*rand.Rand).Float64)
		}
		ops := []backend.Op{backend.Choose{Picks: picks, Among: picks.Width}}
		for _, move := range moves {
			ops = append(ops, backend.Gather{Dst: x[move[0]], Src: x[move[1]], Picks: picks})
		}
		p.First = []backend.Op{backend.Periodic{Period: 1, Ops: ops}} // which the device is given at once
		if err := (&verify.Case{Name: name, Program: p, Runs: 3, Inputs: inputs}).Compare(d); err != nil {
			t.Error(err)
		}
	}
}
