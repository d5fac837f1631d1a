package simd

import "github.com/esgpu/esgpu/internal/lane"

// eitherPick takes the second where w has the bit set.
func eitherPick(dst, first, second, w []uint32, bit uint32) {
	for i := range dst {
		pick := first[i]
		if w[i]&bit != 0 {
			pick = second[i]
		}
		dst[i] = pick
	}
}

// anyonePick draws a position below n where the gate was passed, and elsewhere keeps the pick.
func anyonePick(dst, picks, gate, w []uint32, n uint32) {
	for i := range dst {
		pick := picks[i]
		if gate[i]&lane.Passed != 0 {
			pick = lane.Below(w[i], n)
		}
		dst[i] = pick
	}
}

// anyTwoPicks is anyonePick twice from one word.
func anyTwoPicks(first, second, picks, gate, w []uint32, n uint32) {
	for i := range first {
		a, b := picks[i], picks[i]
		if gate[i]&lane.Passed != 0 {
			a, b = lane.BelowTwice(w[i], n)
		}
		first[i], second[i] = a, b
	}
}

// oneCutPick takes the second where coordinate j lies past the cut.
func oneCutPick(dst, first, second, w []uint32, gaps, j uint32) {
	for i := range dst {
		pick := first[i]
		if lane.PastCut(w[i], gaps, j) {
			pick = second[i]
		}
		dst[i] = pick
	}
}

// changeOver exchanges the two parents where a cut falls in the next gap, and counts it in made.
func changeOver(current, other, made, w []uint32, gaps, cuts uint32) {
	for i := range current {
		a, b, count := current[i], other[i], made[i]
		if lane.CutsHere(w[i], gaps, cuts-count) {
			a, b, count = b, a, count+1
		}
		current[i], other[i], made[i] = a, b, count
	}
}

func midpoint(dst, a, b []float64) {
	for i := range dst {
		dst[i] = lane.Midpoint(a[i], b[i])
	}
}

func gate(dst, w, threshold []uint32) {
	for i := range dst {
		dst[i] = lane.Gate(w[i], threshold[i])
	}
}
