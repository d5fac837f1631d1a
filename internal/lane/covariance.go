package lane

import "math"

// RankUpdate returns an entry of a covariance matrix after a generation: decay·old + rate·pathI·pathJ + sampled.
func RankUpdate(old, decay, rate, pathI, pathJ, sampled float64) float64 {
	return math.FMA(decay, old, math.FMA(Mul(rate, pathI), pathJ, sampled))
}
