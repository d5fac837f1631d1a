package simd

import "github.com/esgpu/esgpu/internal/lane"

// These kernels keep the run state. A lane is a run, which is running while its stop
// is 0. They select with masks of bits, since no processor can predict which runs improve.

// improve lowers best to low in the running runs, or sets it where it is NaN. It
// makes improved all ones in those runs, and reports whether there are any.
func improve(best, improved, low []float64, stop []uint32) (some bool) {
	for i := range best {
		mask := lane.Improves(low[i], best[i], stop[i])
		best[i], improved[i] = lane.Blend(best[i], low[i], mask), mask
		some = some || mask != 0
	}
	return some
}

// adopt takes from src the bits that are set in mask.
func adopt(dst, src, mask []float64) {
	for i := range dst {
		dst[i] = lane.Blend(dst[i], src[i], mask[i])
	}
}

// stamp sets the generations of the running runs.
func stamp(generations, stop []uint32, generation uint32) {
	for i := range generations {
		g := generation
		if stop[i] != 0 {
			g = generations[i]
		}
		generations[i] = g
	}
}

// charge sets final to low and adds spent to the evaluations of the running
// runs. It reports whether any of them has come to the end of a budget.
func charge(final, evaluations, low, maxEvaluations []float64, maxGenerations, stop []uint32, spent, next, generation float64) (ended bool) {
	for i := range final {
		last, total := low[i], evaluations[i]+spent
		stopped := uint64(stop[i]) != 0
		ended = ended || !stopped && (generation >= lane.FromWord(maxGenerations[i]) || !(next <= maxEvaluations[i]-total))
		if stopped {
			last, total = final[i], evaluations[i]
		}
		final[i], evaluations[i] = last, total
	}
	return ended
}

// reach reports whether any running run's value is at or below its target.
func reach(value, target []float64, stop []uint32) (reached bool) {
	for i := range value {
		stopped := uint64(stop[i]) != 0
		reached = reached || value[i] <= target[i] && !stopped
	}
	return reached
}
