package lane

import "math"

// JacobiSweeps is the most sweeps that a decomposition takes.
const JacobiSweeps = 64

// JacobiPair returns the indices p < q in one slot of a round-robin tournament
// among 0 to last, which is odd. It has last rounds of (last+1)/2 slots.
func JacobiPair(round, slot, last uint32) (p, q uint32) {
	if slot == 0 {
		return round, last
	}
	p, q = round+slot, round+last-slot
	if p >= last {
		p -= last
	}
	if q >= last {
		q -= last
	}
	if p > q {
		return q, p
	}
	return p, q
}

// JacobiScale returns a factor that keeps a matrix's rotations from overflowing,
// given its largest magnitude, or 0 if that is not finite.
func JacobiScale(largest float64) float64 {
	if largest <= 0x1p1000 {
		return 1
	}
	if largest <= math.MaxFloat64 {
		return 0x1p-24
	}
	return 0
}

// JacobiAngle diagonalises the block [pp pq; pq qq], and returns the sine of the
// angle and the tangent of its half. A sine of 0 means that the block is unchanged.
func JacobiAngle(pp, qq, pq float64) (newPP, newQQ, newPQ, sine, halfTan float64) {
	// A relative threshold keeps small eigenvalues accurate.
	if Abs(pq) <= Mul(Mul(math.Sqrt(Abs(pp)), math.Sqrt(Abs(qq))), 0x1p-53) {
		return pp, qq, pq, 0, 0
	}
	// tan 2θ = y/x, scaled so that the squares neither overflow nor both vanish.
	gap, twice := qq-pp, pq+pq
	size := greater(Abs(gap), Abs(twice))
	x, y := Abs(gap)/size, signedLike(twice, gap)/size
	tan := y / (x + math.Sqrt(math.FMA(x, x, Mul(y, y))))
	if tan == 0 {
		return pp, qq, pq, 0, 0
	}
	secant := math.Sqrt(math.FMA(tan, tan, 1))
	return math.FMA(-tan, pq, pp), math.FMA(tan, pq, qq), 0, tan / secant, tan / (1 + secant)
}

// Turn rotates (p, q) by a correction to each, which rounds less than a product with the cosine would.
func Turn(p, q, sine, halfTan float64) (newP, newQ float64) {
	return math.FMA(-sine, math.FMA(halfTan, p, q), p), math.FMA(sine, math.FMA(-halfTan, q, p), q)
}

// Rotate is Turn, except that a sine of 0 keeps even the sign of a zero.
func Rotate(p, q, sine, halfTan float64) (newP, newQ float64) {
	if sine == 0 {
		return p, q
	}
	newP, newQ = Turn(p, q, sine, halfTan)
	return newP, newQ
}
