package cpu

import (
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
)

func TestSharingKeepsTheBits(t *testing.T) {
	const dim, parents, children = 23, 1001, 36_001
	forKernels(t, dim, func(f *fixture) {
		f.Boundary = backend.Redraw
		old, x, sigma, cost := f.floatTensor(dim, parents), f.floatTensor(dim, children), f.floatTensor(dim, children), f.floatTensor(1, children)
		picks, half := f.picksTensor(children), f.floatTensor(1, 1)
		f.open(1)
		set(f, old, f.uniform)
		repeat(f, half, 0.5)
		f.setPicks(picks, parents)
		for _, c := range []struct {
			op     backend.Op
			result backend.Tensor
		}{
			{backend.Gather{Dst: x, Src: old, Picks: picks}, x},
			{backend.Mutate{X: x, Parents: old, Picks: picks, Sigma: half}, x},
			{backend.SelfAdapt{
				X: x, Sigma: sigma, ParentX: old, ParentSigma: old, Picks: picks,
				Floor: half, Ceiling: half, TauShared: half, TauOwn: half, CauchyScale: half,
			}, x},
			{backend.Evaluate{X: x, Cost: cost}, cost},
		} {
			var results [][]float64
			for _, threads := range []int{1, 3} {
				values := f.batch.stores[c.result.ID].floats
				clear(values)
				f.batch.pool, f.batch.helpers = &threadPool{threads: threads}, nil
				f.do(1, c.op)
				if len(f.batch.helpers) != threads-1 {
					f.Errorf("%T: %d threads gave %d helpers", c.op, threads, len(f.batch.helpers))
				}
				results = append(results, slices.Clone(values))
			}
			if !slices.Equal(results[0], results[1]) {
				f.Errorf("%T: three threads gave other values than one", c.op)
			}
		}
	})
}
