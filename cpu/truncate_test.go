package cpu

import (
	"cmp"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
)

// Each run spells its number in base 4, which gives every order and every tie.
func TestTruncateEveryNarrowRun(t *testing.T) {
	for from := 1; from <= fewCosts; from++ {
		for width := 1; width <= from; width++ {
			forKernels(t, 1, func(f *fixture) {
				op := backend.Truncate{Cost: f.floatTensor(1, from), Picks: f.picksTensor(width)}
				f.open(1 << (2 * from))
				costs := set(f, op.Cost, func(_, run, k int) float64 { return []float64{-1, 0, 2, inf}[run>>(2*k)&3] })[0]
				f.do(1, op)
				expect(f, op.Picks, func(_, run, k int) uint32 {
					ranked := []uint32{0, 1, 2, 3}[:from]
					slices.SortStableFunc(ranked, func(a, b uint32) int { return cmp.Compare(costs[run][a], costs[run][b]) })
					return ranked[k]
				})
			})
		}
	}
}
