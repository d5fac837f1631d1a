package cpu

import (
	"math"

	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) roulette(op backend.Roulette) {
	// The header goes first, because drawing it overwrites the scratch words.
	words := b.pickWords(op.Picks)[:b.lanes(op.Picks)]
	weights := b.weigh(op.Cost, op.HalfLift())
	marks := b.words[0][:len(weights)]
	b.kernels.Wheel(marks, weights, op.Cost.Width)
	b.kernels.Spin(b.wordsOf(op.Picks), words, marks, op.Cost.Width, op.Picks.Width)
}

// weigh returns whole-number weights whose sum is positive in every run.
func (b *batch) weigh(cost backend.Tensor, halfLift float64) []float64 {
	width, lanes := cost.Width, b.lanes(cost)
	lowest, highest := b.extremes(cost)
	costs, weights := b.stores[cost.ID].row(0, padded(lanes)), b.floats[0][:padded(lanes)]
	base := b.floats[1][:len(costs)]
	if halfLift > 0 {
		b.spread(base, highest, width)
	} else {
		clear(base)
	}
	b.kernels.Weigh(weights, costs, b.spread(b.floats[2], lowest, width), base, halfLift, lane.FullWeight(width))
	for run, low := range lowest {
		if lane.Fitness(low, base[run*width], halfLift) == 0 {
			weighEqually(weights[run*width:][:width], costs[run*width:], low)
		}
	}
	return weights[:lanes]
}

// weighEqually gives the finite costs equal weights, or all costs if none is finite.
func weighEqually(weights, costs []float64, lowest float64) {
	for k := range weights {
		weights[k] = 0
		if costs[k] <= math.MaxFloat64 || lowest > math.MaxFloat64 {
			weights[k] = 1
		}
	}
}
