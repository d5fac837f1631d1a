package cpu

import (
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
)

// everyOp returns a generation that does a bit of everything, and the tensor of its points.
func (f *fixture) everyOp(width int) ([]backend.Op, backend.Tensor) {
	f.Objective, f.Boundary, f.Start = noisyObjective(), backend.Redraw, []float64{1, 1, 1}
	adapt, cost := f.selfAdaptOp(f.Dim(), width, width), f.floatTensor(1, width)
	x, parents, picks, one := adapt.X, adapt.ParentX, adapt.Picks, f.floatTensor(1, 1)
	start := f.floatTensor(3, 1)
	f.open(5)
	for _, t := range []backend.Tensor{one, adapt.TauShared, adapt.TauOwn, adapt.CauchyScale, adapt.Ceiling} {
		repeat(f, t, 1.0)
	}
	return []backend.Op{
		backend.Roulette{Cost: cost, Picks: picks, Shifted: true},
		backend.Mutate{X: x, Parents: parents, Picks: picks, Sigma: one},
		backend.Swap{A: x, B: parents},
		backend.Fill{Dst: adapt.ParentSigma, Value: one},
		backend.Choose{Picks: picks, Among: width},
		adapt,
		backend.Evaluate{X: x, Cost: cost},
		backend.Record{X: x, Cost: cost, Spent: width, Next: width},
		backend.Truncate{Cost: cost, Picks: picks},
		backend.Gather{Dst: parents, Src: x, Picks: picks},
		backend.InitAtStart{X: start},
		backend.InitUniform{X: start},
	}, x
}

func TestKeepLeavesRunsUnchanged(t *testing.T) {
	forWidths(t, 3, func(f *fixture, width int) {
		ops, x := f.everyOp(width)
		whole := *f
		whole.open(5)
		for _, t := range f.Tensors {
			data, err := f.batch.Read(t)
			f.must(err)
			f.must(whole.batch.Write(t, data))
		}
		kept := []int{1, 3, 4}
		for generation := range uint32(4) {
			if generation == 2 {
				f.must(f.batch.Keep(kept))
			}
			f.do(generation, ops...)
			whole.do(generation, ops...)
		}
		for _, t := range []backend.Tensor{x, f.RunState.Best, f.RunState.BestX} {
			want := get[float64](&whole, t)
			expect(f, t, func(j, run, k int) float64 { return want[j][kept[run]][k] })
		}
	})
}

func TestDoDoesNotAllocate(t *testing.T) {
	forWidths(t, 3, func(f *fixture, width int) {
		ops, _ := f.everyOp(width)
		var generation uint32
		if n := testing.AllocsPerRun(5, func() {
			f.must(f.batch.Keep([]int{0, 1, 2}))
			f.do(generation, ops...)
			generation++
		}); n != 0 {
			f.Errorf("%v allocations per generation", n)
		}
	})
}

func TestMisuseIsAnError(t *testing.T) {
	forKernels(t, 2, func(f *fixture) {
		f.open(3)
		_, foreign := f.batch.Read(backend.Tensor{ID: 99})
		for name, err := range map[string]error{
			"foreign tensor":    foreign,
			"wrong shape":       f.batch.Write(f.RunState.Best, f.RunState.Best.Host(2)),
			"wrong type":        f.batch.Write(f.RunState.Best, f.RunState.Run.Host(3)),
			"descending keep":   f.batch.Keep([]int{1, 0}),
			"keep out of range": f.batch.Keep([]int{3}),
			"nil operation":     f.batch.Do([]backend.Op{nil}, 0),
		} {
			if err == nil {
				f.Errorf("%s: no error", name)
			}
		}
	})
}
