package cpu

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/esgpu/esgpu/cpu/internal/simd"
	"github.com/esgpu/esgpu/internal/backend"
)

// forTiles times an operation on usual tiles of points. prepare returns one execution of it.
func forTiles(b *testing.B, prepare func(p *backend.Program, x backend.Tensor) func(*batch)) {
	for _, kernels := range simd.Available() {
		for _, shape := range [][3]int{{640, 1, 2}, {640, 1, 30}, {320, 2, 2}, {160, 4, 2}, {40, 16, 2}, {32, 20, 2}, {3, 200, 30}} {
			runs, width, dim := shape[0], shape[1], shape[2]
			b.Run(fmt.Sprintf("%s/%dx%dx%d", kernels.Name, runs, width, dim), func(b *testing.B) {
				p := newProgram(dim)
				execute := prepare(p, p.Tensor(backend.Float64, dim, width))
				batch := newBatch(kernels, p, runs)
				for b.Loop() {
					execute(batch)
				}
			})
		}
	}
}

func BenchmarkMean(b *testing.B) {
	forTiles(b, func(p *backend.Program, x backend.Tensor) func(*batch) {
		op := backend.Reduce{Dst: p.Tensor(backend.Float64, x.Rows, 1), Src: x, To: backend.Mean}
		return func(b *batch) { b.reduce(op) }
	})
}

func BenchmarkCovariance(b *testing.B) {
	forTiles(b, func(p *backend.Program, x backend.Tensor) func(*batch) {
		op := backend.Covariance{Dst: p.Tensor(backend.Float64, x.Rows*x.Rows, 1), X: x, Mean: p.Tensor(backend.Float64, x.Rows, 1)}
		return func(b *batch) { b.covariance(op) }
	})
}

// BenchmarkRecord improves a fifth of the runs, in a pattern too long for a branch predictor to learn.
func BenchmarkRecord(b *testing.B) {
	costs, random := make([]float64, 1<<16), rand.New(rand.NewPCG(1, 2))
	for i := range costs {
		costs[i] = random.ExpFloat64()
	}
	forTiles(b, func(p *backend.Program, x backend.Tensor) func(*batch) {
		op, l := backend.Record{X: x, Cost: p.Tensor(backend.Float64, 1, x.Width)}, p.RunState
		var best []float64
		return func(b *batch) {
			for run := len(best); run < b.runs; run++ {
				best = append(best, 0.223/float64(x.Width)) // 1 - exp(-0.223) = 0.2
				b.wordsOf(l.MaxGenerations)[run], b.generation = backend.MaxGenerations, 1
			}
			copy(b.floatsOf(l.Best), best)
			copy(b.output(op.Cost).floats, costs[random.IntN(len(costs)-tileLanes):])
			b.record(op)
		}
	})
}
