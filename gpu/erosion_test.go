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

func TestDeviceEigen(t *testing.T) {
	d := device(t)
	kinds := []func(*rand.Rand) float64{
		(*rand.Rand).NormFloat64,
		among(0, math.Copysign(0, -1), 1),
		func(r *rand.Rand) float64 { return math.Ldexp(r.NormFloat64(), r.IntN(2000)-1000) },
		among(math.MaxFloat64, -1e308, 1),
		among(1, 2, 3, math.NaN(), math.Inf(-1)),
	}
	for _, shape := range [][2]int{{1, 5}, {2, 300}, {3, 70}, {6, 20}, {19, 2}} {
		n, runs := shape[0], shape[1]
		p := program(&bytecode.Program{Dim: 1, Result: bytecode.Operand{Space: bytecode.Point}})
		rows := func(rows int) backend.Tensor { return p.Tensor(backend.Float64, rows, 1) }
		op := backend.Eigen{Values: rows(n), Vectors: rows(n * n), Matrix: rows(n * n)}
		inputs := map[backend.Tensor]func(int) float64{op.Matrix: func(i int) float64 {
			row, column, run := i/runs/n, i/runs%n, i%runs
			return drawn(uint64(run), kinds[run%len(kinds)])(min(row, column)*n + max(row, column))
		}}
		if runs > 5 {
			op.When = rows(1)
			inputs[op.When], inputs[p.RunState.Stop] = drawn(1, among(0, 1, -2)), drawn(2, among(0, 0, 0, float64(backend.StopTarget)))
		}
		p.First = []backend.Op{op}
		c := verify.Case{Name: fmt.Sprint("dimension ", n), Program: p, Runs: runs, Inputs: inputs}
		compareWholeAndInPieces(t, d, c)
	}
}

func TestDeviceErode(t *testing.T) {
	d := device(t)
	odd := among(0, 40, 1e300, math.Inf(1), math.NaN())
	entry := func(r *rand.Rand) float64 {
		if r.IntN(40) == 0 {
			return odd(r)
		}
		return r.Float64()
	}
	for _, dim := range []int{1, 2, 5} {
		const width, slots = 20, 3
		p := program(&bytecode.Program{Dim: dim, Result: bytecode.Operand{Space: bytecode.Point}})
		floats := func(rows, width int) backend.Tensor { return p.Tensor(backend.Float64, rows, width) }
		x, cost, rows := floats(dim, width), floats(1, width), backend.PitRows(dim)
		add := backend.AddPit{Pits: floats(slots*rows, 1), Count: p.Tensor(backend.Uint32, 1, 1), Pit: floats(rows, 1), When: floats(1, 1)}
		p.First = []backend.Op{
			add,
			backend.Erode{Dst: floats(1, width), Cost: cost, X: x, Pits: add.Pits, Count: add.Count},
			backend.Erode{Dst: cost, Cost: cost, X: x, Pits: add.Pits},
		}
		c := verify.Case{Name: fmt.Sprint("dimension ", dim), Program: p, Runs: 30, Inputs: map[backend.Tensor]func(int) float64{
			x: drawn(1, (*rand.Rand).NormFloat64), cost: drawn(2, among(-1, 0, 3, math.Inf(1))),
			add.Pits: drawn(3, entry), add.Pit: drawn(4, entry), add.Count: drawn(5, among(0, 1, 2, 7)), add.When: drawn(6, among(0, 1)),
		}}
		if err := c.Compare(d); err != nil {
			t.Error(err)
		}
	}
}
