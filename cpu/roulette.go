package cpu

import (
	"math"

	"github.com/esgpu/esgpu/cpu/internal/simd"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) roulette(op backend.Roulette) {
	// The header goes first, because drawing it overwrites the scratch words.
	words := b.pickWords(op.Picks)[:b.lanes(op.Picks)]
	marks := b.words[0][:b.lanes(op.Cost)]
	if !b.wheelOfCosts(marks, op.Cost, op.HalfLift()) {
		b.kernels.Wheel(marks, b.weigh(op.Cost, op.HalfLift()), op.Cost.Width)
	}
	b.kernels.Spin(b.wordsOf(op.Picks), words, marks, op.Cost.Width, op.Picks.Width)
}

// wheelOfCosts sets the marks in one pass, and reports whether it could.
func (b *batch) wheelOfCosts(marks []uint32, cost backend.Tensor, halfLift float64) bool {
	if b.kernels.Fused == nil || cost.Width < simd.FusedWidth {
		return false
	}
	lowest, base := b.extremes(cost)
	if halfLift <= 0 {
		base = b.floats[1][:b.runs]
		clear(base)
	}
	return b.kernels.Fused.WheelOfCosts(marks, b.floats[2], b.floats[0], b.floatsOf(cost), lowest, base, cost.Width, halfLift, lane.FullWeight(cost.Width))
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
