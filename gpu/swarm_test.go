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

func TestDeviceSwarm(t *testing.T) {
	d := device(t)
	for rule, shape := range [][2]int{{1, 4}, {6, 7}, {5, 33}, {2, 300}} {
		n, width := shape[0], shape[1]
		p := program(&bytecode.Program{Dim: n, Result: bytecode.Operand{Space: bytecode.Point}})
		p.Boundary = backend.Boundary(rule)
		floats := func(rows, width int) backend.Tensor { return p.Tensor(backend.Float64, rows, width) }
		x, best, control, cost := floats(n, width), floats(n, 1), floats(2, width), floats(1, width)
		trials, pull, limit := p.TensorIn(3, backend.Float64, n, width), floats(1, 1), floats(1, 1)
		global := backend.MoveSwarm{X: x, Velocity: floats(n, width), Own: trials, Guide: best, Inertia: floats(1, 1), Cognitive: pull, Social: floats(1, 1), Limit: limit}
		ring := global
		ring.Guide = floats(n, width)
		p.First = []backend.Op{
			backend.DifferentialTrial{Trials: trials, X: x, Control: control},
			backend.DifferentialTrial{Trials: ring.Guide, X: x, Control: control, Best: best},
			backend.DifferentialTrial{Trials: floats(n, width), X: x, Control: control, Best: best, FromCurrent: true},
			backend.BestNeighbour{Cost: cost, Picks: p.Tensor(backend.Uint32, 1, width), Reach: 2},
			global, ring,
		}
		normal, uniform := (*rand.Rand).NormFloat64, (*rand.Rand).Float64
		c := verify.Case{Name: fmt.Sprint(n, " by ", width), Program: p, Runs: 9, Inputs: map[backend.Tensor]func(int) float64{
			x: drawn(1, normal), best: drawn(2, among(0, 1, -1e300)), control: drawn(3, uniform), cost: drawn(4, among(-2, -1, 0, 3, math.Inf(1))),
			pull: drawn(5, uniform), global.Social: drawn(6, uniform), global.Inertia: drawn(7, uniform), limit: drawn(8, among(0.01, 1, math.MaxFloat64)),
		}}
		if err := c.Compare(d); err != nil {
			t.Error(err)
		}
	}
}
