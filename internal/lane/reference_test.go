package lane_test

import (
	"math"
	"math/big"
)

// The reference functions sum plain Taylor series in math/big, and share neither
// constants nor methods with the code under test.

const (
	precision = 160
	// Reducing an angle near 2^1024 cancels that many bits of π, and some 60 more
	// at the worst float64.
	anglePrecision = 1300
)

var (
	one = exact(1)
	two = exact(2)
	// Machin's formula.
	pi = sub(
		mul(exact(16), oddSeries(quo(one, exact(5).SetPrec(anglePrecision)), -1)),
		mul(exact(4), oddSeries(quo(one, exact(239).SetPrec(anglePrecision)), -1)))
	halfPi = quo(pi, two)
	ln2    = mul(two, oddSeries(quo(one, exact(3)), 1))
	ln10   = bigLog(exact(10))
)

func exact(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

// Each result has the larger precision of the two operands.
func add(a, b *big.Float) *big.Float { return new(big.Float).Add(a, b) }
func sub(a, b *big.Float) *big.Float { return new(big.Float).Sub(a, b) }
func mul(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
func quo(a, b *big.Float) *big.Float { return new(big.Float).Quo(a, b) }
func neg(a *big.Float) *big.Float    { return new(big.Float).Neg(a) }
func sqrt(a *big.Float) *big.Float   { return new(big.Float).Sqrt(a) }

func rounded(a *big.Float) float64 {
	x, _ := a.Float64()
	return x
}

func negligible(term, sum *big.Float) bool {
	return term.Sign() == 0 || term.MantExp(nil) < sum.MantExp(nil)-int(sum.Prec())
}

// oddSeries is atanh(x) for sign 1 and atan(x) for sign -1.
func oddSeries(x *big.Float, sign float64) *big.Float {
	sum, ratio := x, mul(exact(sign), mul(x, x))
	for n, power := 3.0, x; !negligible(power, sum); n += 2 {
		power = mul(power, ratio)
		sum = add(sum, quo(power, exact(n)))
	}
	return sum
}

// factorialSeries sums every second term of exp's series, from the power 0 or 1:
// cosh and sinh for sign 1, cos and sin for sign -1.
func factorialSeries(x *big.Float, power, sign float64) *big.Float {
	sum, ratio := one, mul(exact(sign), mul(x, x))
	if power == 1 {
		sum = x
	}
	for n, term := power, sum; !negligible(term, sum); n += 2 {
		term = quo(mul(term, ratio), exact((n+1)*(n+2)))
		sum = add(sum, term)
	}
	return sum
}

// divide returns the whole number k nearest to x/unit, and x - k·unit.
func divide(x, unit *big.Float) (*big.Int, *big.Float) {
	k, _ := add(quo(x, unit), exact(0.5*float64(x.Sign()))).Int(nil)
	return k, sub(x, mul(new(big.Float).SetInt(k), unit))
}

func bigExp(x *big.Float) *big.Float {
	// Far outside float64's range either way, and within big.Float's.
	if v := rounded(x); math.Abs(v) > 2000 {
		x = exact(math.Copysign(2000, v))
	}
	k, r := divide(x, ln2)
	return new(big.Float).SetMantExp(add(factorialSeries(r, 0, 1), factorialSeries(r, 1, 1)), int(k.Int64()))
}

func bigLog(x *big.Float) *big.Float {
	m := new(big.Float)
	k := x.MantExp(m)
	if rounded(m) < 0.7 {
		m, k = mul(m, two), k-1
	}
	return add(mul(exact(float64(k)), ln2), mul(two, oddSeries(quo(sub(m, one), add(m, one)), 1)))
}

func bigLog2(x *big.Float) *big.Float  { return quo(bigLog(x), ln2) }
func bigLog10(x *big.Float) *big.Float { return quo(bigLog(x), ln10) }

// quarterTurns returns sin(k·π/2 + r).
func quarterTurns(k *big.Int, r *big.Float) *big.Float {
	s := factorialSeries(r.SetPrec(precision), float64(1-k.Bit(0)), -1)
	if k.Bit(1) == 1 {
		return neg(s)
	}
	return s
}

func bigSin(x *big.Float) *big.Float { return quarterTurns(divide(x, halfPi)) }
func bigCos(x *big.Float) *big.Float { return bigSin(add(x, halfPi)) }
func bigTan(x *big.Float) *big.Float { return quo(bigSin(x), bigCos(x)) }

func bigSinPi(x *big.Float) *big.Float {
	k, r := divide(x, exact(0.5).SetPrec(anglePrecision))
	return quarterTurns(k, mul(r, pi))
}

func bigCosPi(x *big.Float) *big.Float { return bigSinPi(add(x, exact(0.5).SetPrec(anglePrecision))) }

func bigSinh(x *big.Float) *big.Float {
	if math.Abs(rounded(x)) < 0.25 {
		return factorialSeries(x, 1, 1)
	}
	return quo(sub(bigExp(x), bigExp(neg(x))), two)
}

func bigCosh(x *big.Float) *big.Float { return quo(add(bigExp(x), bigExp(neg(x))), two) }
func bigTanh(x *big.Float) *big.Float { return quo(bigSinh(x), bigCosh(x)) }

// halfAngle returns tan(θ/2) from tan θ.
func halfAngle(t *big.Float) *big.Float { return quo(t, add(one, sqrt(add(one, mul(t, t))))) }

func bigAtan(x *big.Float) *big.Float {
	return mul(exact(8), oddSeries(halfAngle(halfAngle(halfAngle(x))), -1))
}

func bigAsin(x *big.Float) *big.Float {
	return mul(two, bigAtan(quo(x, add(one, sqrt(sub(one, mul(x, x)))))))
}

func bigAcos(x *big.Float) *big.Float {
	if x.Cmp(one) == 0 {
		return exact(0)
	}
	return sub(halfPi, bigAsin(x))
}

// ulps measures got's error in units of the last place of want. An infinity
// counts as 2^1024, the next value after the largest float64.
func ulps(got float64, want *big.Float) float64 {
	if math.IsNaN(got) || (want.Sign() == 0 && got != 0) {
		return math.Inf(1)
	}
	if got == rounded(want) && math.IsInf(got, 0) {
		return 0
	}
	value := exact(got)
	if math.IsInf(got, 0) {
		value.SetMantExp(exact(math.Copysign(1, got)), 1024)
	}
	lastPlace := max(want.MantExp(nil)-53, -1074)
	return math.Abs(rounded(new(big.Float).SetMantExp(sub(value, want), -lastPlace)))
}
