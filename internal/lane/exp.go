package lane

import "math"

// Beyond these limits exp is 0 or +Inf.
const expLowest, expHighest = -746, 712

// Exp returns e^x.
func Exp(x float64) float64 {
	r, k := expReduce(x)
	return scale(expNear(r), k)
}

// expReduce splits x into k·ln 2 + r.
func expReduce(x float64) (r, k float64) {
	x = clamp(x, expLowest, expHighest)
	k = math.FMA(x, log2eHi, roundingShift) - roundingShift
	return math.FMA(k, -ln2Lo, math.FMA(k, -ln2Hi, x)), k
}

func expNear(r float64) float64 { return math.FMA(math.FMA(expSeries(r), r, 1), r, 1) }

// scale returns p·2^k for p near 1 and a whole k, rounded once. The two factors
// reach the denormals and the top binade. AVX-512 has this as one instruction.
func scale(p, k float64) float64 {
	const biased = roundingShift + 1023
	half := math.FMA(k, 0.5, biased)
	rest := k - (half - biased) + biased
	return Mul(Mul(p, powerOfTwo(half)), powerOfTwo(rest))
}

// powerOfTwo moves a biased exponent from the low bits of a shifted value into place.
func powerOfTwo(shifted float64) float64 {
	return math.Float64frombits(math.Float64bits(shifted) << 52)
}

// halfExp returns e^x/2, which is finite a little further than e^x.
func halfExp(x float64) float64 {
	r, k := expReduce(x)
	return scale(expNear(r), k-1)
}

// Cosh returns the hyperbolic cosine.
func Cosh(x float64) float64 {
	h := halfExp(Abs(x))
	return h + 0.25/h
}

// Sinh returns the hyperbolic sine.
func Sinh(x float64) float64 {
	a := Abs(x)
	if a < 1 {
		return signedLike(sinhNear(a), x)
	}
	h := halfExp(a)
	return signedLike(h-0.25/h, x)
}

func sinhNear(x float64) float64 {
	z := Mul(x, x)
	return math.FMA(Mul(x, z), sinhSeries(z), x)
}

// Tanh returns the hyperbolic tangent.
func Tanh(x float64) float64 {
	a := Abs(x)
	if a < 0.55 {
		s := sinhNear(a)
		return signedLike(s/math.Sqrt(math.FMA(s, s, 1)), x)
	}
	return signedLike(1-2/(Exp(a+a)+1), x)
}
