package gpu

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/verify"
)

func TestDeviceGaussian(t *testing.T) {
	d := device(t)
	for _, shape := range [][2]int{{1, 1}, {2, 6}, {7, 33}, {4, 300}} {
		n, width := shape[0], shape[1]
		p := program(&bytecode.Program{Dim: n, Result: bytecode.Operand{Space: bytecode.Point}})
		floats := func(rows, width int) backend.Tensor { return p.Tensor(backend.Float64, rows, width) }
		z, converged := floats(n, width), floats(1, 1)
		update := backend.RankUpdate{
			Matrix: floats(n*n, 1), Decay: floats(1, 1), Path: floats(n, 1), Steps: floats(n, width), Weights: floats(1, width), PathRate: 0.3,
		}
		p.First = []backend.Op{
			backend.Sample{Dst: z},
			backend.Transform{Dst: update.Steps, Matrix: update.Matrix, Src: z},
			backend.Periodic{Period: 2, Ops: []backend.Op{update}},
			backend.Record{X: z, Cost: update.Weights, Converged: converged},
		}
		p.Step = p.First
		normal := (*rand.Rand).NormFloat64
		c := verify.Case{Name: fmt.Sprint(n, " by ", width), Program: p, Runs: 9, Generations: 2, Inputs: map[backend.Tensor]func(int) float64{
			update.Matrix: drawn(1, normal), update.Decay: drawn(2, normal), update.Path: drawn(3, normal), update.Weights: drawn(4, normal),
			converged: drawn(5, among(0, 0, 1)), p.RunState.MaxGenerations: drawn(6, among(0, 9, 9)), p.RunState.Target: drawn(7, among(9, -9, -9)),
		}}
		if err := c.Compare(d); err != nil {
			t.Error(err)
		}
	}
}

func TestDeviceCholesky(t *testing.T) {
	d := device(t)
	for _, shape := range [][2]int{{1, 1}, {2, 6}, {10, 10}, {37, 5}, {4, 300}} {
		n, width := shape[0], shape[1]
		p := program(&bytecode.Program{Dim: n, Result: bytecode.Operand{Space: bytecode.Point}})
		floats := func(rows, width int) backend.Tensor { return p.Tensor(backend.Float64, rows, width) }
		z, factor := floats(n, width), floats(n, n)
		update := backend.UpdateMatrix{
			Matrix: floats(n, n), Diagonal: floats(n, 1), Decay: floats(1, 1), Path: floats(n, 1), Steps: floats(n, width), Weights: floats(1, width), PathRate: 0.3,
		}
		p.First = []backend.Op{
			backend.Cholesky{Factor: factor, Pivots: floats(n, 1), Matrix: update.Matrix},
			backend.Sample{Dst: z},
			backend.Correlate{Dst: update.Steps, Factor: factor, Src: z},
			update,
		}
		p.Step = p.First
		const runs = 5
		normal := drawn(1, (*rand.Rand).NormFloat64)
		c := verify.Case{Name: fmt.Sprint(n, " by ", width), Program: p, Runs: runs, Generations: 2, Inputs: map[backend.Tensor]func(int) float64{
			// The first run's matrix is not positive definite.
			update.Matrix: func(i int) float64 {
				if run := i / n % runs; i/n/runs == i%n {
					return normal(i) + float64(9*n*run)
				}
				return normal(i)
			},
			update.Decay: drawn(2, (*rand.Rand).Float64), update.Path: normal, update.Weights: drawn(4, (*rand.Rand).Float64),
			p.RunState.MaxGenerations: drawn(6, among(9)),
		}}
		compareWholeAndInPieces(t, d, c)
	}
}
