package lane

import "math"

// Log returns the natural logarithm.
func Log(x float64) float64 {
	hi, _ := logWide(x)
	return logSpecial(x, hi)
}

// Log2 returns the binary logarithm.
func Log2(x float64) float64 { return logTimes(x, log2eHi, log2eLo) }

// Log10 returns the decimal logarithm.
func Log10(x float64) float64 { return logTimes(x, log10eHi, log10eLo) }

func logTimes(x, factorHi, factorLo float64) float64 {
	hi, lo := logWide(x)
	return logSpecial(x, math.FMA(hi, factorHi, math.FMA(lo, factorHi, Mul(hi, factorLo))))
}

// logSpecial returns ordinary if x is positive and finite, and log(x) otherwise.
func logSpecial(x, ordinary float64) float64 {
	if x == 0 {
		return math.Inf(-1)
	}
	if x < 0 {
		return math.NaN()
	}
	if x <= math.MaxFloat64 {
		return ordinary
	}
	return x
}

// logWide returns log(x) as hi + lo, to about 64 bits, which Pow needs.
// x is positive and finite.
func logWide(x float64) (hi, lo float64) {
	m, k := logReduce(x)
	// log(m) = 2·atanh(s) = 2s + s³·(2/3 + s²·series), with s = (m-1)/(m+1).
	f := m - 1
	d, dLo := twoSum(2, f)
	s := f / d
	sLo := math.FMA(-s, dLo, math.FMA(-s, d, f)) / d
	z, zLo := twoProduct(s, s)
	cube, cubeLo := twoProduct(z, s)
	cubeLo = math.FMA(zLo, s, cubeLo)
	c, cLo := twoSum(twoThirdsHi, math.FMA(z, logSeries(z), twoThirdsLo))
	tail, tailLo := twoProduct(cube, c)
	tailLo = math.FMA(cube, cLo, math.FMA(cubeLo, c, tailLo))
	hi, lo = twoSum(s+s, tail)
	// sLo enters by the derivative, 2/(1 - s²).
	lo += math.FMA(sLo+sLo, math.FMA(z, z, z)+1, tailLo)

	whole, wholeLo := twoProduct(k, ln2Hi)
	hi, carry := twoSum(whole, hi)
	return twoSum(hi, carry+(lo+math.FMA(k, ln2Lo, wholeLo)))
}

// logReduce splits x into m·2^k with m between √½ and √2.
func logReduce(x float64) (m, k float64) {
	const rootHalf, one, twoTo52 = 0x3fe6a09e667f3bcd, 0x3ff0000000000000, 0x4330000000000000
	bias := 0x1p52 + 1023
	if x < 0x1p-1022 {
		x, bias = Mul(x, 0x1p54), 0x1p52+1023+54
	}
	u := math.Float64bits(x) + (one - rootHalf)
	return math.Float64frombits(u&(1<<52-1) + rootHalf), math.Float64frombits(u>>52|twoTo52) - bias
}

// twoSum returns a + b and its rounding error, for |a| ≥ |b| or a = 0.
func twoSum(a, b float64) (sum, err float64) {
	sum = a + b
	return sum, b - (sum - a)
}

// twoProduct returns a × b and its rounding error.
func twoProduct(a, b float64) (product, err float64) {
	product = Mul(a, b)
	return product, math.FMA(a, b, -product)
}

// Pow returns x^y, with the special cases of IEEE 754.
func Pow(x, y float64) float64 {
	a := Abs(x)
	hi, lo := logWide(a)
	p, pLo := twoProduct(y, logSpecial(a, hi))
	r, k := expReduce(p)
	if Abs(p) < -expLowest {
		r += math.FMA(y, lo, pLo)
	}
	result := scale(expNear(r), k)
	if y == 0 || x == 1 || (a == 1 && Abs(y) > math.MaxFloat64) {
		return 1
	}
	half := Mul(y, 0.5)
	if math.Floor(y) != y {
		if x < 0 && x >= -math.MaxFloat64 {
			return math.NaN()
		}
	} else if math.Floor(half) != half {
		return signedLike(result, x)
	}
	return result
}
