package lane

import (
	"math"
	"math/bits"
)

// Precedes reports whether a < b, for numbers below 2^31. AVX2 has no unsigned comparison.
func Precedes(a, b uint32) bool { return (a-b)&(1<<31) != 0 }

// MostPaired is the largest n for which BelowTwice is used. Up to there, each
// pair's probability is 1/n² within a factor of 1 ± 2^-14.
const MostPaired = 512

// BelowTwice returns two numbers below n: the digits, in base n, of Below(w, n²).
func BelowTwice(w, n uint32) (first, second uint32) {
	first, rest := bits.Mul32(w, n)
	return first, Below(rest, n)
}

// Loss returns 0 if an individual wins against an opponent, and otherwise 1.
func Loss(cost, opponent float64) float64 {
	if cost <= opponent && cost <= math.MaxFloat64 {
		return 0
	}
	return 1
}
