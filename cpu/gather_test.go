package cpu

import (
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
)

func TestJoinAndGatherFromTwo(t *testing.T) {
	for _, other := range []int{1, 3, 30, 201} {
		forWidths(t, 1, func(f *fixture, width int) {
			src, more := f.floatTensor(3, width), f.floatTensor(3, other)
			join := backend.Join{Dst: f.floatTensor(1, width+other), A: f.floatTensor(1, width), B: f.floatTensor(1, other)}
			var gathers []backend.Gather
			for _, kept := range []int{1, 2, 37} {
				gathers = append(gathers, backend.Gather{Dst: f.floatTensor(3, kept), Src: src, More: more, Picks: f.picksTensor(kept)})
			}
			f.open(5)
			a, b := set(f, join.A, f.awkwardCost), set(f, join.B, f.uniform)
			f.do(1, join)
			expect(f, join.Dst, func(_, run, k int) float64 { return slices.Concat(a[0][run], b[0][run])[k] })

			a, b = set(f, src, f.uniform), set(f, more, f.awkwardCost)
			for _, op := range gathers {
				picks := set(f, op.Picks, func(_, run, k int) uint32 {
					return uint32([]int{0, width - 1, width, width + other - 1, f.random.IntN(width + other)}[(run+k)%5])
				})
				f.do(1, op)
				expect(f, op.Dst, func(j, run, k int) float64 { return slices.Concat(a[j][run], b[j][run])[picks[0][run][k]] })
			}
		})
	}
}
