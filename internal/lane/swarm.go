package lane

import "math"

// Donors returns three positions below n that differ from each other and from
// own. Each is drawn from those that are left, and then steps over those taken.
func Donors(w0, w1, w2, own, n uint32) (a, b, c uint32) {
	a, b, c = Below(w0, n-1), Below(w1, n-2), Below(w2, n-3)
	c = stepOver(stepOver(c, b), a)
	b = stepOver(b, a)
	return stepOver(a, own), stepOver(b, own), stepOver(c, own)
}

func stepOver(position, taken uint32) uint32 {
	if Precedes(position, taken) {
		return position
	}
	return position + 1
}

// Fraction returns a multiple of 2^-32 in [0, 1).
func Fraction(w uint32) float64 { return Mul(FromWord(w), 0x1p-32) }

// Displace returns base + weight·(to - from).
func Displace(base, weight, to, from float64) float64 { return math.FMA(weight, to-from, base) }

// Cross returns coordinate j of a trial: the mutant's if that is forced, or by chance.
func Cross(x, mutant, rate float64, w, forced uint32, j float64) float64 {
	if Fraction(w) < rate || FromWord(forced) == j {
		return mutant
	}
	return x
}

// Pull adds to a velocity a random share of strength·(to - x).
func Pull(velocity, strength float64, w uint32, to, x float64) float64 {
	return Displace(velocity, Mul(strength, Fraction(w)), to, x)
}

// Advance moves x by a velocity kept within ±most. The velocity ends as 0 if x leaves the interval.
func Advance(x, velocity, most, lower, upper float64) (moved, kept float64) {
	kept = clamp(velocity, -most, most)
	moved = x + kept
	if Outside(moved, lower, upper) {
		kept = 0
	}
	return moved, kept
}
