package lane_test

import (
	"math"
	"testing"

	"github.com/esgpu/esgpu/internal/lane"
)

var (
	inf       = math.Inf(1)
	nan       = math.NaN()
	minusZero = math.Copysign(0, -1)
)

// same tells the zeros apart, and takes all NaNs as equal.
func same(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || (math.IsNaN(a) && math.IsNaN(b))
}

func ordinary(x float64) bool { return x != 0 && math.Abs(x) < inf }

// agree demands zeros, infinities and NaN exactly. Other results need only be
// close, since package math rounds differently.
func agree(got, want float64) bool {
	return same(got, want) || (ordinary(want) && math.Abs(got/want-1) < 1e-12)
}

func TestSpecialValues(t *testing.T) {
	for name, f := range map[string][2]func(float64) float64{
		"Exp": {lane.Exp, math.Exp}, "Log": {lane.Log, math.Log},
		"Log2": {lane.Log2, math.Log2}, "Log10": {lane.Log10, math.Log10},
		"Sin": {lane.Sin, math.Sin}, "Cos": {lane.Cos, math.Cos}, "Tan": {lane.Tan, math.Tan},
		"Sinh": {lane.Sinh, math.Sinh}, "Cosh": {lane.Cosh, math.Cosh}, "Tanh": {lane.Tanh, math.Tanh},
		"Asin": {lane.Asin, math.Asin}, "Acos": {lane.Acos, math.Acos}, "Atan": {lane.Atan, math.Atan},
	} {
		for _, x := range bothSigns([]float64{0, 1, 1.5, 1000, 1e300, inf, nan}) {
			if got, want := f[0](x), f[1](x); !agree(got, want) {
				t.Errorf("%s(%v) = %v, want %v", name, x, got, want)
			}
		}
	}
}

func TestPowSpecialValues(t *testing.T) {
	for _, x := range bothSigns([]float64{0, 0.5, 1, 2, 3, 1e-200, 1e200, inf, nan}) {
		for _, y := range bothSigns([]float64{0, 1e-300, 0.5, 1, 2, 2.5, 3, 0x1p53 - 1, 0x1p53, math.MaxFloat64, inf, nan}) {
			if got, want := lane.Pow(x, y), math.Pow(x, y); !agree(got, want) {
				t.Errorf("Pow(%v, %v) = %v, want %v", x, y, got, want)
			}
		}
	}
}

func TestSinPiAndCosPiAreExactAtRightAngles(t *testing.T) {
	sines := [4]float64{0, 1, 0, -1}
	for _, base := range []float64{0, 0x1p30, 0x1p50, -0x1p50, 0x1p52} {
		for k := -8; k <= 8; k++ {
			n := base + float64(k)
			// == leaves the sign of zero open.
			if s, c := lane.SinPi(n, 0.5), lane.CosPi(n, 0.5); s != sines[k&3] || c != sines[(k+1)&3] {
				t.Errorf("%v right angles: sine %v, cosine %v", n, s, c)
			}
		}
	}
	for _, x := range []float64{inf, -inf, nan} {
		if s, c := lane.SinPi(x, 1), lane.CosPi(x, 1); !math.IsNaN(s) || !math.IsNaN(c) {
			t.Errorf("at %v: sine %v, cosine %v, want NaN", x, s, c)
		}
	}
}

func TestExactResults(t *testing.T) {
	for k := -1074; k <= 1023; k++ {
		x := math.Ldexp(1, k)
		if log, pow := lane.Log2(x), lane.Pow(2, float64(k)); log != float64(k) || pow != x {
			t.Errorf("Log2(2^%d) = %v, Pow(2, %[1]d) = %[3]v", k, log, pow)
		}
	}
	for k := range 23 {
		if got := lane.Log10(math.Pow10(k)); got != float64(k) {
			t.Errorf("Log10(1e%d) = %v", k, got)
		}
	}
}

func TestRound(t *testing.T) {
	for _, x := range bothSigns(withNeighbours(0, 0.5, 1.5, 2.5, 0x1p52-0.5, 0x1p52, 0x1p53), []float64{inf, nan}) {
		if got, want := lane.Round(x), math.Round(x); !same(got, want) {
			t.Errorf("Round(%v) = %v, want %v", x, got, want)
		}
	}
}

func TestArithmeticEdges(t *testing.T) {
	for _, c := range []struct {
		name      string
		got, want float64
	}{
		{"Mod(7, 3)", lane.Mod(7, 3), 1},
		{"Mod(-7, 3)", lane.Mod(-7, 3), 2},
		{"Mod(7, -3)", lane.Mod(7, -3), -2},
		{"Mod(1, 0.1)", lane.Mod(1, 0.1), math.Mod(1, 0.1)},
		{"Mod(1, 0)", lane.Mod(1, 0), nan},
		{"Min(NaN, 1)", lane.Min(nan, 1), nan},
		{"Min(1, NaN)", lane.Min(1, nan), nan},
		{"Max(NaN, 1)", lane.Max(nan, 1), nan},
		{"Max(1, NaN)", lane.Max(1, nan), nan},
		{"Sign(-0)", lane.Sign(minusZero), minusZero},
		{"Sign(NaN)", lane.Sign(nan), nan},
		// A fused operation would leave -2^-60.
		{"MulAdd rounds twice", lane.MulAdd(1+0x1p-30, 1-0x1p-30, -1), 0},
		{"Cost(NaN)", lane.Cost(nan, 1), inf},
		{"Cost(-Inf)", lane.Cost(-inf, 1), inf},
		{"Cost(+Inf), maximising", lane.Cost(inf, -1), inf},
		{"Cost(0), maximising", lane.Cost(0, -1), 0},
		{"Cost(2), maximising", lane.Cost(2, -1), -2},
		{"Adapt past overflow", lane.Adapt(1e308, 1e30, 1, 1e100), 1e100},
		{"Adapt below the floor", lane.Adapt(1, 0.25, 0.5, 2), 0.5},
	} {
		if !same(c.got, c.want) {
			t.Errorf("%s = %v, want %v", c.name, c.got, c.want)
		}
	}
}
