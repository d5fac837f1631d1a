package cpu

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/simd"
)

// BenchmarkSelection gives the time per evaluation of what strategies add to a
// generation, beside that of breeding as fes does.
func BenchmarkSelection(b *testing.B) {
	type strategy struct {
		name        string
		evaluations int
		ops         func(f *fixture, dim int) []backend.Op
	}
	plus := func(children, parents int) func(*fixture, int) []backend.Op {
		return func(f *fixture, dim int) []backend.Op {
			join := backend.Join{Dst: f.floatTensor(1, children+parents), A: f.floatTensor(1, children), B: f.floatTensor(1, parents)}
			gather := backend.Gather{
				Dst: f.floatTensor(2*dim+1, parents), Picks: f.picksTensor(parents),
				Src: f.floatTensor(2*dim+1, children), More: f.floatTensor(2*dim+1, parents),
			}
			return []backend.Op{join, backend.Truncate{Cost: join.Dst, Picks: gather.Picks}, gather}
		}
	}
	strategies := []strategy{
		{"breed", 200, func(f *fixture, dim int) []backend.Op {
			op := backend.SelfAdapt{
				X: f.floatTensor(dim, 200), Sigma: f.floatTensor(dim, 200), ParentX: f.floatTensor(dim, 30), ParentSigma: f.floatTensor(dim, 30),
				Picks: f.picksTensor(200), Floor: f.floatTensor(1, 1), Cauchy: true,
			}
			return []backend.Op{backend.Choose{Picks: op.Picks, Among: 30}, op}
		}},
		{"30+200", 200, plus(200, 30)},
		{"1+1", 1, plus(1, 1)},
		{"contest", 100, func(f *fixture, _ int) []backend.Op {
			return []backend.Op{backend.Contest{Cost: f.floatTensor(1, 200), Picks: f.picksTensor(100), Opponents: 10}}
		}},
		{"genetic", 200, func(f *fixture, dim int) []backend.Op {
			op := f.recombination(crossing{backend.CutPoints, 1}, dim, 200, 200)
			return []backend.Op{backend.Choose{Picks: op.Mates, Among: 200}, op}
		}},
	}
	for _, c := range crossings {
		strategies = append(strategies, strategy{fmt.Sprintf("rule %d cuts %d", c.rule, c.cuts), 200, func(f *fixture, dim int) []backend.Op {
			x := f.recombination(c, dim, 30, 200)
			sigma := x
			sigma.Dst, sigma.Src = f.floatTensor(dim, 200), f.floatTensor(dim, 30)
			if !x.Mates.Present() {
				return []backend.Op{x, sigma}
			}
			return []backend.Op{backend.Choose{Picks: x.Mates, Among: 30}, x, sigma}
		}})
	}
	for _, kernels := range simd.Available() {
		for _, dim := range []int{2, 30} {
			for _, s := range strategies {
				b.Run(fmt.Sprintf("%s/dim %d/%s", kernels.Name, dim, s.name), func(b *testing.B) {
					f := &fixture{Program: newProgram(dim)}
					timeOperations(b, kernels, f.Program, s.ops(f, dim), s.evaluations)
				})
			}
		}
	}
}

func timeOperations(b *testing.B, kernels *simd.Kernels, p *backend.Program, ops []backend.Op, evaluations int) {
	batch, random := newBatch(kernels, p, tile(p)), rand.New(rand.NewPCG(1, 2))
	for _, s := range batch.stores {
		for i := range s.floats {
			s.floats[i] = random.Float64()
		}
	}
	for generation := uint32(0); b.Loop(); generation++ {
		if err := batch.Do(ops, generation); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*batch.runs*evaluations), "ns/evaluation")
}
