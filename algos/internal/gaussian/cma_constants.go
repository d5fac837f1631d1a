package gaussian

import (
	"math"

	"github.com/esgpu/esgpu/internal/lane"
)

// constants holds the defaults of the tutorial's Table 1. docs/cma.md gives them, and what they were checked against.
type constants struct {
	// A rank's weight is logRank times positive, or times negative if that is below 0 (Eq. 53).
	positive, negative, sumOfWeights float64
	mueff                            float64
	cs, damps                        float64
	cc, c1, cmu                      float64
	// chiN is E‖N(0, I)‖.
	chiN float64
}

// newConstants gives positive weights to the ranks below pivot, and multiplies c₁ and cμ by rateFactor.
func newConstants(dim, lambda int, pivot, rateFactor float64, active bool) constants {
	var above, aboveSquares, below, belowSquares float64
	for rank := 1; rank <= lambda; rank++ {
		if w := logRank(pivot, rank); w > 0 { // Eq. 49
			above, aboveSquares = above+w, lane.MulAdd(w, w, aboveSquares)
		} else {
			below, belowSquares = below-w, lane.MulAdd(w, w, belowSquares)
		}
	}
	n, mueff := float64(dim), above*above/aboveSquares
	c := constants{positive: 1 / above, sumOfWeights: 1, mueff: mueff}
	c.cs = (mueff + 2) / (n + mueff + 5) // Eq. 55
	c.damps = lane.MulAdd(2, max(0, math.Sqrt((mueff-1)/(n+1))-1), 1) + c.cs
	c.cc = (4 + mueff/n) / (n + 4 + 2*mueff/n)                                            // Eq. 56
	c.c1 = 2 * rateFactor / lane.MulAdd(n+1.3, n+1.3, mueff)                              // Eq. 57
	c.cmu = min(1-c.c1, 2*rateFactor*(0.25+mueff+1/mueff-2)/lane.MulAdd(n+2, n+2, mueff)) // Eq. 58
	c.chiN = math.Sqrt(n) * (1 - 1/(4*n) + 1/(21*n*n))
	if active && below > 0 {
		alpha := min(1+c.c1/c.cmu, 1+2*(below*below/belowSquares)/(mueff+2), (1-c.c1-c.cmu)/(n*c.cmu)) // Eq. 50 to 52
		c.negative, c.sumOfWeights = alpha/below, 1-alpha
	}
	return c
}
