// Package lane defines what happens to one value: arithmetic, elementary
// functions, random words and samplers. Everything is built from + − × ÷ √ and
// explicit fused multiply-add, so the bits are the same on every machine.
//
// internal/gen translates these functions into vector assembly, so they keep to
// the subset of Go that it documents. The package imports only the standard library.
package lane

import "math"

// roundingShift, added to a value below 2^51, rounds it to a whole number and
// leaves that number in the low bits of the sum.
const roundingShift = 0x1.8p52

const signBit = 1 << 63

// Copy returns a.
func Copy(a float64) float64 { return a }

// Neg returns -a.
func Neg(a float64) float64 { return -a }

// Abs returns |a|.
func Abs(a float64) float64 { return math.Float64frombits(math.Float64bits(a) &^ signBit) }

// Sign returns -1 or 1, or a itself if it is zero or NaN.
func Sign(a float64) float64 {
	if a > 0 {
		return 1
	}
	if a < 0 {
		return -1
	}
	return a
}

// Floor rounds down.
func Floor(a float64) float64 { return math.Floor(a) }

// Ceil rounds up.
func Ceil(a float64) float64 { return math.Ceil(a) }

// Round rounds to the nearest whole number, and halves away from zero.
func Round(a float64) float64 {
	whole := math.Floor(Abs(a))
	if Abs(a)-whole >= 0.5 {
		whole++
	}
	return signedLike(whole, a)
}

// Sqrt returns √a.
func Sqrt(a float64) float64 { return math.Sqrt(a) }

// Add returns a + b.
func Add(a, b float64) float64 { return a + b }

// Sub returns a - b.
func Sub(a, b float64) float64 { return a - b }

// Mul returns a × b. The conversion keeps Go from fusing it with a caller's sum.
func Mul(a, b float64) float64 { return float64(a * b) }

// Div returns a / b.
func Div(a, b float64) float64 { return float64(a / b) }

// Mod returns a - b·floor(a/b), which has the sign of b.
func Mod(a, b float64) float64 {
	r := math.FMA(-b, math.Floor(a/b), a)
	// The quotient may have been rounded up to a whole number.
	if signedLike(r, b) < 0 {
		r += b
	}
	return r
}

// Min returns the smaller value, or NaN if either is.
func Min(a, b float64) float64 {
	if math.IsNaN(a) {
		return a
	}
	return lesser(a, b)
}

// Max returns the larger value, or NaN if either is.
func Max(a, b float64) float64 {
	if math.IsNaN(a) {
		return a
	}
	return greater(a, b)
}

// Less returns 1 if a < b, else 0.
func Less(a, b float64) float64 { return indicator(a < b) }

// LessEqual returns 1 if a ≤ b, else 0.
func LessEqual(a, b float64) float64 { return indicator(a <= b) }

// Equal returns 1 if a = b, else 0.
func Equal(a, b float64) float64 { return indicator(a == b) }

// NotEqual returns 0 if a = b, else 1.
func NotEqual(a, b float64) float64 { return indicator(a != b) }

// Select returns a unless condition is 0, and then b.
func Select(condition, a, b float64) float64 {
	if condition != 0 {
		return a
	}
	return b
}

// The compound operations round after each step. They save passes over memory
// and never change a result.

// MulAdd returns a×b + c.
func MulAdd(a, b, c float64) float64 { return Mul(a, b) + c }

// MulSub returns a×b - c.
func MulSub(a, b, c float64) float64 { return Mul(a, b) - c }

// SubMul returns c - a×b.
func SubMul(a, b, c float64) float64 { return c - Mul(a, b) }

// NegMulSub returns -(a×b) - c.
func NegMulSub(a, b, c float64) float64 { return -Mul(a, b) - c }

// AddAdd returns (a + b) + c.
func AddAdd(a, b, c float64) float64 { return a + b + c }

// SubSquare returns (a - b)².
func SubSquare(a, b float64) float64 {
	d := a - b
	return Mul(d, d)
}

// SubSquareAdd returns (a - b)² + c.
func SubSquareAdd(a, b, c float64) float64 { return SubSquare(a, b) + c }

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// lesser and greater return b if the two are equal or either is NaN.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// clamp passes NaN through.
func clamp(x, lower, upper float64) float64 { return lesser(upper, greater(lower, x)) }

// signedLike returns a, negated if b's sign bit is set.
func signedLike(a, b float64) float64 { return flipSign(a, math.Float64bits(b)&signBit) }

func flipSign(a float64, sign uint64) float64 {
	return math.Float64frombits(math.Float64bits(a) ^ sign)
}
