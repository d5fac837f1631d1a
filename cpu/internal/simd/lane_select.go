package simd

import "github.com/esgpu/esgpu/internal/lane"

// splitPicks turns positions in two joined sources into a position in each, which
// is 0 in the one not meant. The first source is so wide.
func splitPicks(inFirst, inSecond, isSecond, picks []uint32, width uint32) {
	for i := range inFirst {
		first, second, which := uint32(0), picks[i]-width, uint32(1)
		if lane.Precedes(picks[i], width) {
			first, second, which = picks[i], 0, 0
		}
		inFirst[i], inSecond[i], isSecond[i] = first, second, which
	}
}

func eitherValue(dst, first, second []float64, isSecond []uint32) {
	for i := range dst {
		v := first[i]
		if uint64(isSecond[i]) != 0 {
			v = second[i]
		}
		dst[i] = v
	}
}

func belowTwice(first, second, w []uint32, n uint32) {
	for i := range first {
		first[i], second[i] = lane.BelowTwice(w[i], n)
	}
}

func addLoss(losses, costs, opponents []float64) {
	for i := range losses {
		losses[i] += lane.Loss(costs[i], opponents[i])
	}
}
