package study

import (
	"math/bits"
)

// CurvePoint is the best value that a run had seen by the end of a generation.
type CurvePoint struct {
	Generation, Evaluations int64
	Best                    float64
}

// NextCurveGeneration returns the first generation after g that curves have a point for:
// each up to 8, then four to a doubling, as in 10, 12, 14, 16, 20.
func NextCurveGeneration(g int64) int64 {
	step := int64(1) << max(0, bits.Len64(uint64(g))-3)
	return (g/step + 1) * step
}

// CurvePoints counts the generations that curves have a point for, up to and including one.
func CurvePoints(generation int64) (n int) {
	for g := int64(0); g <= generation; g = NextCurveGeneration(g) {
		n++
	}
	return n
}
