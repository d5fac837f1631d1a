package gpu

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/verify"
)

// threeRuns compares one generation of a program in three runs, of which the second has stopped.
func threeRuns(t *testing.T, d *stream, name string, p *backend.Program, inputs map[backend.Tensor]func(int) float64) {
	t.Helper()
	inputs[p.RunState.Run] = func(i int) float64 { return float64(5 + 3*i) }
	inputs[p.RunState.Stop] = func(i int) float64 { return float64(i % 2) }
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

func TestDeviceContest(t *testing.T) {
	d, costs := device(t), among(-math.MaxFloat64, -1, 0, 5e-324, 1, 2, math.MaxFloat64, math.Inf(1))
	for _, c := range []struct{ width, opponents int }{
		{1, 3}, {2, 1}, {3, 0}, {7, backend.MaxOpponents}, {200, 10}, {257, 8}, {512, 9}, {513, 9},
	} {
		p := firstCoordinate(1)
		cost := p.TensorIn(2, backend.Float64, 1, c.width)
		for _, kept := range []int{(c.width + 1) / 2, c.width} {
			p.First = append(p.First, backend.Tournament{Cost: cost, Picks: p.Tensor(backend.Uint32, 1, kept), Opponents: c.opponents})
		}
		threeRuns(t, d, fmt.Sprintf("%+v", c), p, map[backend.Tensor]func(int) float64{cost: drawn(1, costs)})
	}
}

func TestDeviceRecombine(t *testing.T) {
	d := device(t)
	values := func(r *rand.Rand) float64 { return among(r.NormFloat64(), r.Float64(), 1e300, -1e300, 5e-324)(r) }
	for _, s := range []struct{ dim, rows, from, width int }{
		{1, 1, 3, 7}, {2, 2, 30, 100}, {6, 1, 512, 33}, {4, 4, 513, 5}, {7, 7, 1, 1}, {67, 67, 40, 9},
	} {
		p := firstCoordinate(s.dim)
		op := backend.Recombine{
			Dst: p.Tensor(backend.Float64, s.rows, s.width), Src: p.Tensor(backend.Float64, s.rows, s.from),
			Picks: p.TensorIn(1, backend.Uint32, 1, s.width), Mates: p.TensorIn(2, backend.Uint32, 1, s.width),
			Rate: p.Tensor(backend.Float64, 1, 1),
		}
		p.First = []backend.Op{backend.Choose{Picks: op.Picks, Among: s.from}, backend.Choose{Picks: op.Mates, Among: s.from}}
		for op.Variant = range 2 {
			for _, op.Rule = range []backend.Recombination{backend.Discrete, backend.Intermediate} {
				p.First = append(p.First, op)
			}
			global, cut := op, op
			global.Mates, cut.Rule = backend.Tensor{}, backend.CutPoints
			for _, global.Rule = range []backend.Recombination{backend.GlobalDiscrete, backend.GlobalIntermediate} {
				p.First = append(p.First, global)
			}
			for _, cuts := range []int{0, 1, 3, s.dim} {
				cut.Cuts = min(cuts, s.dim-1)
				p.First = append(p.First, cut)
			}
		}
		for _, rates := range [][3]float64{{1, 1, 0}, {0.05, 1, 0.6}} {
			threeRuns(t, d, fmt.Sprintf("%+v at rates %v", s, rates), p, map[backend.Tensor]func(int) float64{
				op.Src: drawn(1, values), op.Rate: func(run int) float64 { return rates[run] },
			})
		}
	}
}
