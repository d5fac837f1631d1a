package lane

import "math"

// Improves returns all ones if a run's stop is 0 and cost is below best, or best is NaN. Otherwise it returns 0.
func Improves(cost, best float64, stop uint32) float64 {
	mask := ^uint64(0)
	if cost >= best {
		mask = 0
	}
	if uint64(stop) != 0 {
		mask = 0
	}
	return math.Float64frombits(mask)
}

// Blend takes from offered the bits that are set in mask, and the others from old. It has no branch.
func Blend(old, offered, mask float64) float64 {
	m := math.Float64bits(mask)
	return math.Float64frombits(math.Float64bits(old)&^m | math.Float64bits(offered)&m)
}
