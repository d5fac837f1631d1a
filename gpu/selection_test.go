package gpu

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/verify"
)

// threeRuns compares one generation of a program in three runs, of which the second has stopped.
func threeRuns(t *testing.T, d *Device, name string, p *backend.Program, inputs map[backend.Tensor]func(int) float64) {
	t.Helper()
	inputs[p.Ledger.Run] = func(i int) float64 { return float64(5 + 3*i) }
	inputs[p.Ledger.Stop] = func(i int) float64 { return float64(i % 2) }
	c := verify.Case{Name: name, Program: p, Runs: 3, Inputs: inputs}
	if err := c.Compare(d); err != nil {
		t.Error(err)
	}
}

func firstCoordinate(dim int) *backend.Program {
	return program(&bytecode.Program{Dim: dim, Result: bytecode.Operand{Space: bytecode.Point}})
}

func TestDevicePlusSelection(t *testing.T) {
	d, costs := device(t), among(-2, -1, 0, 1, math.Inf(1))
	for _, widths := range [][2]int{{1, 1}, {1, 7}, {7, 1}, {200, 30}, {33, 257}} {
		p, children, parents := firstCoordinate(3), widths[0], widths[1]
		join := backend.Join{
			Dst: p.Tensor(backend.Float64, 1, children+parents),
			A:   p.Tensor(backend.Float64, 1, children), B: p.Tensor(backend.Float64, 1, parents),
		}
		gather := backend.Gather{
			Dst: p.Tensor(backend.Float64, 3, parents), Picks: p.Tensor(backend.Uint32, 1, parents),
			Src: p.Tensor(backend.Float64, 3, children), More: p.Tensor(backend.Float64, 3, parents),
		}
		p.First = []backend.Op{join, backend.Truncate{Cost: join.Dst, Picks: gather.Picks}, gather}
		threeRuns(t, d, fmt.Sprint("widths ", widths), p, map[backend.Tensor]func(int) float64{
			join.A: drawn(1, costs), join.B: drawn(2, costs),
			gather.Src: drawn(3, (*rand.Rand).Float64), gather.More: drawn(4, (*rand.Rand).Float64),
		})
	}
}
