package cpu

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

func TestTruncate(t *testing.T) {
	forWidths(t, 1, func(f *fixture, width int) {
		cost := f.floatTensor(1, width)
		all := []backend.Tensor{f.picksTensor(1), f.picksTensor(width/7 + 1), f.picksTensor(width/2 + 1), f.picksTensor(width)}
		f.open(6)
		for _, value := range []func(_, _, k int) float64{
			f.awkwardCost,
			f.uniform,
			func(_, _, k int) float64 { return float64(k) },
			func(_, _, k int) float64 { return float64(-k) },
			func(_, _, _ int) float64 { return inf },
		} {
			var order [][]uint32
			for _, costs := range set(f, cost, value)[0] {
				ranked := make([]uint32, width)
				for k := range ranked {
					ranked[k] = uint32(k)
				}
				slices.SortStableFunc(ranked, func(a, b uint32) int { return cmp.Compare(costs[a], costs[b]) })
				order = append(order, ranked)
			}
			for _, picks := range all {
				f.do(1, backend.Truncate{Cost: cost, Picks: picks})
				expect(f, picks, func(_, run, k int) uint32 { return order[run][k] })
			}
		}
	})
}

func TestChoose(t *testing.T) {
	forWidths(t, 1, func(f *fixture, width int) {
		picks := f.picksTensor(width)
		f.open(3)
		for i := range uint32(2) {
			f.do(i, backend.Choose{Picks: picks, Among: 11})
			expect(f, picks, func(_, run, k int) uint32 { return lane.Below(philoxWords(run, k, i, lane.PurposeBreed)[0], 11) })
		}
	})
}

// spin is the roulette for one pick, written plainly.
func spin(costs []float64, shifted bool, word uint32) uint32 {
	finite := slices.DeleteFunc(slices.Clone(costs), func(c float64) bool { return c == inf })
	var base, halfLift, total float64
	if shifted && len(finite) > 0 {
		base, halfLift = slices.Max(finite), 0.5/float64(len(costs)*len(costs))
	}
	fittest := lane.Fitness(slices.Min(costs), base, halfLift)
	sums := make([]float64, len(costs))
	for k, c := range costs {
		if fittest > 0 {
			total += lane.Weight(lane.Fitness(c, base, halfLift), fittest, lane.FullWeight(len(costs)))
		} else if c < inf || len(finite) == 0 {
			total++
		}
		sums[k] = total
	}
	return uint32(slices.IndexFunc(sums, func(sum float64) bool { return lane.Mark(sum, lane.WheelSize/total) > lane.Spin(word) }))
}

func (f *fixture) expectRoulette(op backend.Roulette, generation uint32) {
	f.Helper()
	f.do(generation, op)
	costs := get[float64](f, op.Cost)[0]
	expect(f, op.Picks, func(_, run, k int) uint32 {
		return spin(costs[run], op.Shifted, philoxWords(run, k, generation, lane.PurposeBreed)[0])
	})
}

func TestRoulette(t *testing.T) {
	forWidths(t, 1, func(f *fixture, width int) {
		op := backend.Roulette{Cost: f.floatTensor(1, width), Picks: f.picksTensor(37)}
		f.open(5)
		for i := range uint32(4) {
			op.Shifted = i%2 == 0
			set(f, op.Cost, f.awkwardCost)
			f.expectRoulette(op, i)
		}
	})
}

func TestRouletteSeesChangedCosts(t *testing.T) {
	forKernels(t, 1, func(f *fixture) {
		x, other := f.floatTensor(1, 7), f.floatTensor(1, 7)
		op := backend.Roulette{Cost: f.floatTensor(1, 7), Picks: f.picksTensor(37), Shifted: true}
		f.open(3)
		set(f, other, f.awkwardCost)
		for _, change := range []backend.Op{
			backend.Evaluate{X: x, Cost: op.Cost},
			backend.Swap{A: op.Cost, B: other},
			backend.Fill{Dst: op.Cost, Value: f.RunState.Best},
		} {
			f.do(0, backend.InitUniform{X: x}, backend.Record{X: x, Cost: op.Cost}, change)
			f.expectRoulette(op, 1)
		}
	})
}

func TestRouletteDistribution(t *testing.T) {
	const huge = math.MaxFloat64
	for _, c := range []struct {
		name           string
		shifted        bool
		costs, fitness []float64
	}{
		{"raw", false, []float64{-1, -2, -3, -4}, []float64{1, 2, 3, 4}},
		{"negative fitness", false, []float64{5, -1, inf, -3}, []float64{0, 1, 0, 3}},
		{"zero", false, []float64{0, 0, 0, 0}, []float64{1, 1, 1, 1}},
		{"all negative", false, []float64{1, inf, 2, 3}, []float64{1, 0, 1, 1}},
		{"huge raw", false, []float64{-huge, -huge, -huge / 2, -1}, []float64{2, 2, 1, 0}},
		{"tiny raw", false, []float64{-1e-310, -2e-310, 0, -1e-310}, []float64{1, 2, 0, 1}},
		{"shifted", true, []float64{1, 2, inf, 0}, []float64{17, 1, 0, 33}},
		{"flat", true, []float64{1e30, 1e30, 1e30, 1e30}, []float64{1, 1, 1, 1}},
		{"huge shifted", true, []float64{-huge, huge, 0, inf}, []float64{2, 0, 1, 0}},
		{"none finite", true, []float64{inf, inf, inf, inf}, []float64{1, 1, 1, 1}},
	} {
		t.Run(c.name, func(t *testing.T) {
			forKernels(t, 1, func(f *fixture) {
				op := backend.Roulette{Cost: f.floatTensor(1, 4), Picks: f.picksTensor(20_000), Shifted: c.shifted}
				f.open(1)
				repeat(f, op.Cost, c.costs...)
				f.do(1, op)
				f.expectProportions(get[uint32](f, op.Picks)[0][0], c.fitness)
			})
		})
	}
}

func (f *fixture) expectProportions(picks []uint32, fitness []float64) {
	counts := make([]float64, len(fitness))
	for _, pick := range picks {
		counts[pick]++
	}
	var total, statistic, classes float64
	for _, v := range fitness {
		total += v
	}
	for k, v := range fitness {
		if want := v / total * float64(len(picks)); want > 0 {
			statistic += (counts[k] - want) * (counts[k] - want) / want
			classes++
		} else if counts[k] > 0 {
			f.Errorf("individual %d has no fitness but was picked %v times", k, counts[k])
		}
	}
	if p := (distuv.ChiSquared{K: classes - 1}).Survival(statistic); p < 1e-4 {
		f.Errorf("counts %v do not follow %v: p = %g", counts, fitness, p)
	}
}
