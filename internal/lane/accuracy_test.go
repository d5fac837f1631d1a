package lane_test

import (
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/lane"
)

var points = flag.Int("points", 500, "random arguments per range in the accuracy tests")

// arguments draws test arguments from a fixed stream.
type arguments struct{ *rand.Rand }

func newArguments() arguments { return arguments{rand.New(rand.NewPCG(1, 2))} }

func draw(next func() float64) []float64 {
	xs := make([]float64, *points)
	for i := range xs {
		xs[i] = next()
	}
	return xs
}

func (a arguments) between(lower, upper float64) []float64 {
	return draw(func() float64 { return lower + (upper-lower)*a.Float64() })
}

// binades is uniform in the exponent, from 2^lowest to just below 2^limit.
func (a arguments) binades(lowest, limit int) []float64 {
	return draw(func() float64 { return math.Ldexp(1+a.Float64(), lowest+a.IntN(limit-lowest)) })
}

// approaching closes in on x from both sides, down to its last place.
func (a arguments) approaching(x float64) []float64 {
	return draw(func() float64 { return x + math.Ldexp(x*(a.Float64()-0.5), -a.IntN(53)) })
}

// rightAngles returns floats next to multiples of π/2, where reduction cancels most.
func (a arguments) rightAngles() []float64 {
	xs := draw(func() float64 {
		return rounded(mul(halfPi, exact(math.Floor(math.Ldexp(1+a.Float64(), a.IntN(53))))))
	})
	for exponent := -52; exponent <= 971; exponent++ {
		if exponent < 0 || exponent%8 == 0 {
			xs = append(xs, hardestAngle(exponent))
		}
	}
	// The closest of all float64 values (Muller, Elementary Functions).
	return append(xs, 6381956970095103*0x1p797)
}

// hardestAngle returns the m·2^exponent, m < 2^53, nearest to a multiple of π/2:
// m is the last denominator that fits among the convergents of 2^exponent/(π/2).
func hardestAngle(exponent int) float64 {
	rest := quo(exact(math.Ldexp(1, exponent)), halfPi)
	whole, _ := rest.Int(nil)
	for previous, m := 0.0, 1.0; ; {
		rest = quo(one, sub(rest, new(big.Float).SetInt(whole)))
		whole, _ = rest.Int(nil)
		term, _ := whole.Float64()
		if term*m+previous >= 0x1p53 {
			return math.Ldexp(m, exponent)
		}
		previous, m = m, term*m+previous
	}
}

func withNeighbours(xs ...float64) []float64 {
	var all []float64
	for _, x := range xs {
		all = append(all, math.Nextafter(x, 0), x, math.Nextafter(x, math.MaxFloat64))
	}
	return all
}

func bothSigns(groups ...[]float64) []float64 {
	xs := slices.Concat(groups...)
	for _, x := range xs {
		xs = append(xs, -x)
	}
	return xs
}

func TestAccuracy(t *testing.T) {
	a := newArguments()
	everywhere := slices.Concat(a.binades(-1074, 1024), a.binades(-1074, -1020), a.binades(-60, 10), a.between(0, 2),
		[]float64{math.SmallestNonzeroFloat64, 0x1p-1022, 1, math.MaxFloat64})
	exponents := bothSigns(everywhere, a.between(0, 40), a.between(0, 750), a.between(707, 712), a.between(744, 747),
		withNeighbours(0.55, 1, 709.782712893384, 710.4758600739439, 708.3964185322641, 745.1332191019411))
	positive := slices.Concat(everywhere, a.approaching(1), a.approaching(math.Sqrt2), a.approaching(math.Sqrt2/2),
		a.approaching(0x1p-1022))
	angles := bothSigns(everywhere, a.between(0, 100), a.binades(10, 64), a.rightAngles(), withNeighbours(0x1p30))
	halfTurns := bothSigns(everywhere, a.binades(40, 56), a.approaching(0.5), a.approaching(7), withNeighbours(0.25, 0x1p49, 0x1p52, 0x1p53))
	slopes := bothSigns(everywhere, a.between(0, 8), withNeighbours(0.5, 1, 2))
	unit := slices.DeleteFunc(bothSigns(everywhere, a.between(0, 1), a.approaching(1)), func(x float64) bool { return math.Abs(x) > 1 })

	for _, f := range []struct {
		name      string
		got       func(float64) float64
		want      func(*big.Float) *big.Float
		arguments []float64
		bound     float64
	}{
		{"Exp", lane.Exp, bigExp, exponents, 1},
		{"Sinh", lane.Sinh, bigSinh, exponents, 2},
		{"Cosh", lane.Cosh, bigCosh, exponents, 2},
		{"Tanh", lane.Tanh, bigTanh, exponents, 2.5},
		{"Log", lane.Log, bigLog, positive, 0.51},
		{"Log2", lane.Log2, bigLog2, positive, 0.51},
		{"Log10", lane.Log10, bigLog10, positive, 0.51},
		{"Sin", lane.Sin, bigSin, angles, 2},
		{"Cos", lane.Cos, bigCos, angles, 2},
		{"Tan", lane.Tan, bigTan, angles, 3.5},
		{"SinPi", func(x float64) float64 { return lane.SinPi(x, 1) }, bigSinPi, halfTurns, 2},
		{"CosPi", func(x float64) float64 { return lane.CosPi(1, x) }, bigCosPi, halfTurns, 2},
		{"Atan", lane.Atan, bigAtan, slopes, 2},
		{"Asin", lane.Asin, bigAsin, unit, 2.5},
		{"Acos", lane.Acos, bigAcos, unit, 2.5},
	} {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			var worst, at float64
			for _, x := range f.arguments {
				if e := ulps(f.got(x), f.want(exact(x))); e > worst {
					worst, at = e, x
				}
			}
			t.Logf("%.3f ulp at %v, of %d arguments", worst, at, len(f.arguments))
			if worst > f.bound {
				t.Errorf("the bound is %v ulp", f.bound)
			}
		})
	}
}

func TestPowAccuracy(t *testing.T) {
	const bound = 1.5
	a := newArguments()
	var worst, atX, atY float64
	check := func(x, y float64) {
		want := bigExp(mul(exact(y), bigLog(exact(math.Abs(x)))))
		if x < 0 && math.Mod(y, 2) != 0 {
			want = neg(want)
		}
		if e := ulps(lane.Pow(x, y), want); e > worst {
			worst, atX, atY = e, x, y
		}
	}
	// The logarithm's error counts most where the result nears the ends of the range.
	for _, x := range slices.Concat(a.binades(-1074, 1024), a.between(0, 10), a.approaching(1), a.approaching(math.Sqrt2)) {
		check(x, 8*a.Float64()-4)
		check(-x, float64(a.IntN(41)-20))
		if x != 1 {
			check(x, (1500*a.Float64()-750)/math.Log(x))
			check(x, (709+a.Float64())/math.Log(x))
			check(x, (-746+40*a.Float64())/math.Log(x))
		}
	}
	t.Logf("%.3f ulp at %v^%v", worst, atX, atY)
	if worst > bound {
		t.Errorf("the bound is %v ulp", bound)
	}
}
