package cpu

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
)

// ranking is one run's contest, as docs/numerics.md describes it.
func ranking(costs []float64, opponents int, word func(k, i int) uint32) []uint32 {
	n := len(costs)
	wins, ranked := make([]int, n), make([]uint32, n)
	for k, cost := range costs {
		ranked[k] = uint32(k)
		for i := range opponents {
			opponent := scaled(word(k, i), n)
			if n <= 512 {
				pair := scaled(word(k, i/2), n*n)
				opponent = []int{pair / n, pair % n}[i%2]
			}
			if cost < inf && cost <= costs[opponent] {
				wins[k]++
			}
		}
	}
	slices.SortStableFunc(ranked, func(a, b uint32) int { return cmp.Compare(wins[b], wins[a]) })
	return ranked
}

func TestContestFollowsTheManual(t *testing.T) {
	for _, c := range []struct{ width, opponents int }{
		{1, 3}, {2, 1}, {3, 0}, {7, backend.MaxOpponents}, {33, 17}, {200, 10}, {512, 9}, {513, 9},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			forKernels(t, 1, func(f *fixture) {
				cost := f.TensorIn(testStream, backend.Float64, 1, c.width)
				kept := []backend.Tensor{f.picksTensor(1), f.picksTensor((c.width + 1) / 2), f.picksTensor(c.width)}
				f.open(3)
				for _, value := range []func(_, _, _ int) float64{f.awkwardCost, f.uniform, func(_, _, _ int) float64 { return inf }} {
					var order [][]uint32
					for run, costs := range set(f, cost, value)[0] {
						order = append(order, ranking(costs, c.opponents, func(k, i int) uint32 {
							return philoxWords(run, testStream<<25+k, 6, uint32(4<<24+i/4))[i%4]
						}))
					}
					for _, picks := range kept {
						f.do(6, backend.Tournament{Cost: cost, Picks: picks, Opponents: c.opponents})
						expect(f, picks, func(_, run, k int) uint32 { return order[run][k] })
					}
				}
			})
		})
	}
}

// With costs 2, 1, 0 and two opponents, the last always wins twice. The first
// does so with probability 1/9 and the second with 4/9, and either then comes before it.
func TestContestDistribution(t *testing.T) {
	forKernels(t, 1, func(f *fixture) {
		op := backend.Tournament{Cost: f.floatTensor(1, 3), Picks: f.picksTensor(1), Opponents: 2}
		f.open(20_000)
		repeat(f, op.Cost, 2.0, 1, 0)
		f.do(1, op)
		f.expectProportions(slices.Concat(get[uint32](f, op.Picks)[0]...), []float64{9, 8 * 4, 8 * 5})
	})
}
