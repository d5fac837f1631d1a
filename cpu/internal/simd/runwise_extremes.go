package simd

import (
	"math"
	"slices"
)

// extremes compares whole numbers in the order of the costs, which Go does without
// branches. It passes over a NaN, and keeps the first of equal costs.
func extremes(lowest, highest, costs []float64, width int) {
	for run := range lowest {
		row := costs[run*width:][:width]
		low, high := extremeOrders(row)
		lowest[run], highest[run] = withOrder(row, low), withOrder(row, high)
	}
}

// extremeOrders gives a cost the order of its magnitude's bits, negated if it is negative.
func extremeOrders(costs []float64) (low, high int64) {
	const infinity, largest = 0x7ff << 52, 0x7ff<<52 - 1
	// Distances above -Inf and below the largest finite number. What is out of range wraps round, and is furthest.
	above, below := uint64(infinity+infinity), uint64(largest+infinity)
	for _, c := range costs {
		order := int64(math.Float64bits(c))
		if order < 0 {
			order = math.MinInt64 - order
		}
		above, below = min(above, uint64(order)+infinity), min(below, largest-uint64(order))
	}
	return int64(above - infinity), int64(largest - below)
}

// withOrder returns the first of costs that has the order. Only the two zeros share one.
func withOrder(costs []float64, order int64) float64 {
	if order == 0 {
		return costs[slices.Index(costs, 0)]
	}
	if order < 0 {
		order = math.MinInt64 - order
	}
	return math.Float64frombits(uint64(order))
}
