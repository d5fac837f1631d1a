package lane

import "math"

// Project adds one coordinate's term to a row of W(x - c).
func Project(sum, weight, x, centre float64) float64 { return math.FMA(weight, x-centre, sum) }

// AddSquare returns sum + y², rounded once.
func AddSquare(sum, y float64) float64 { return math.FMA(y, y, sum) }

// InPit reports whether a pit can have any depth at this squared distance.
func InPit(squared float64) bool { return squared < -2*expLowest }

// Erode returns cost + depth·exp(-squared/2), or cost if that term is not positive and finite.
func Erode(cost, depth, squared float64) float64 {
	// Most points are far from most pits, and an exp that underflows is slow on x86.
	exponent, weight := 0.0, 0.0
	if InPit(squared) {
		exponent, weight = Mul(squared, -0.5), depth
	}
	term := Mul(weight, Exp(exponent))
	if term > 0 && term <= math.MaxFloat64 {
		return cost + term
	}
	return cost
}
