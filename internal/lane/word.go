package lane

import "math"

// FromWord returns w as a float. It fills the mantissa of 2⁵², since AVX2 converts only signed words.
func FromWord(w uint32) float64 { return math.Float64frombits(0x4330000000000000|uint64(w)) - 0x1p52 }

// ToWord returns x rounded down and clamped to a word's range, and 0 for NaN.
func ToWord(x float64) uint32 {
	if x >= math.MaxUint32 {
		return math.MaxUint32
	}
	if x >= 1 {
		return uint32(x)
	}
	return 0
}
