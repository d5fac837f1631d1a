package lane

import (
	"math"
	"math/bits"
)

// Sin returns the sine.
func Sin(x float64) float64 {
	r, quadrant := reduce(Abs(x))
	s, c := sinCosNear(r)
	return signedLike(turn(s, c, quadrant), x)
}

// Cos returns the cosine.
func Cos(x float64) float64 {
	r, quadrant := reduce(Abs(x))
	s, c := sinCosNear(r)
	return turn(s, c, quadrant+1)
}

// Tan returns the tangent.
func Tan(x float64) float64 {
	r, quadrant := reduce(Abs(x))
	s, c := sinCosNear(r)
	if quadrant&1 != 0 {
		s, c = -c, s
	}
	return signedLike(s/c, x)
}

// SinPi returns sin(π·(a×b)).
func SinPi(a, b float64) float64 {
	s, c, quadrant := sinCosPi(Mul(a, b))
	return turn(s, c, quadrant)
}

// CosPi returns cos(π·(a×b)).
func CosPi(a, b float64) float64 {
	s, c, quadrant := sinCosPi(Mul(a, b))
	return turn(s, c, quadrant+1)
}

// turn returns the sine of an angle, given as sine and cosine, plus quadrant·π/2.
func turn(s, c float64, quadrant uint64) float64 {
	if quadrant&1 != 0 {
		s = c
	}
	return flipSign(s, quadrant<<62&signBit)
}

func sinCosNear(r float64) (s, c float64) {
	z := Mul(r, r)
	return math.FMA(Mul(r, z), sinSeries(z), r), math.FMA(z, math.FMA(z, cosSeries(z), -0.5), 1)
}

func sinCosPi(x float64) (s, c float64, quadrant uint64) {
	if Abs(x) > 0x1p49 {
		x = dropTurns(x)
	}
	shifted := math.FMA(x, 2, roundingShift)
	r := math.FMA(shifted-roundingShift, -0.5, x)
	z := Mul(r, r)
	return Mul(r, sinPiSeries(z)), math.FMA(z, cosPiSeries(z), 1), math.Float64bits(shifted)
}

// dropTurns subtracts a multiple of 2, exactly.
//
//esgpu:rare
func dropTurns(x float64) float64 { return math.FMA(math.Floor(Mul(x, 0.5)), -2, x) }

// reduce splits x ≥ 0 into quadrant·π/2 + r. Only quadrant's two low bits count.
func reduce(x float64) (r float64, quadrant uint64) {
	if x > 0x1p30 {
		return reduceHuge(x)
	}
	shifted := math.FMA(x, 2/math.Pi, roundingShift)
	k := shifted - roundingShift
	return math.FMA(k, -halfPiLo, math.FMA(k, -halfPiMid, math.FMA(k, -halfPiHi, x))), math.Float64bits(shifted)
}

// reduceHuge is Payne and Hanek's reduction: it multiplies x's mantissa by only
// those bits of 2/π that reach the quadrant and the fraction.
//
//esgpu:rare
func reduceHuge(x float64) (r float64, quadrant uint64) {
	if x > math.MaxFloat64 {
		return math.NaN(), 0
	}
	u := math.Float64bits(x)
	mantissa := u&(1<<52-1) | 1<<52
	first := u>>52 - 1075 + 62
	word, shift := first/64, first%64
	var window [3]uint64
	for i := range uint64(3) {
		window[i] = twoOverPi[word+i]<<shift | twoOverPi[word+i+1]>>(64-shift)
	}
	carried, low := bits.Mul64(mantissa, window[2])
	high, middle := bits.Mul64(mantissa, window[1])
	middle, carry := bits.Add64(middle, carried, 0)
	high += mantissa*window[0] + carry

	// The top two bits are the quadrant. The rest, read as signed, is the
	// distance to the nearest one, and goes into three exact pieces.
	quadrant = (high + 1<<61) >> 62
	top := Mul(float64(int64(high<<2)>>12), 0x1p-52)
	next := Mul(float64(high&0x3ff<<42|middle>>22), 0x1p-104)
	last := Mul(float64(middle&(1<<22-1)<<30|low>>34), 0x1p-156)
	hi, lo := twoSum(top, next)
	return math.FMA(hi, halfPiHi, math.FMA(lo+last, halfPiHi, Mul(hi, halfPiMid))), quadrant
}

// Atan returns the arctangent.
func Atan(x float64) float64 { return signedLike(angle(Abs(x), 1), x) }

// Asin returns the arcsine.
func Asin(x float64) float64 {
	return signedLike(angle(Abs(x), math.Sqrt(math.FMA(-x, x, 1))), x)
}

// Acos returns the arccosine.
func Acos(x float64) float64 {
	a := angle(math.Sqrt(math.FMA(-x, x, 1)), Abs(x))
	if x < 0 {
		return 2*halfPiHi - (a - 2*halfPiMid)
	}
	return a
}

// angle returns atan(y/x) for x, y ≥ 0, measured from the nearest of the two
// axes and the diagonal.
func angle(y, x float64) float64 {
	rise, run, rightAngles := y, x, 0.0
	if y > x+x {
		rise, run, rightAngles = -x, y, 1
	} else if y+y > x {
		rise, run, rightAngles = y-x, y+x, 0.5
	}
	r := rise / run
	z := Mul(r, r)
	near := math.FMA(Mul(r, z), atanSeries(z), math.FMA(rightAngles, halfPiMid, r))
	return math.FMA(rightAngles, halfPiHi, near)
}
