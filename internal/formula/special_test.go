package formula

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func valueOf(t *testing.T, src string) func(a, b float64) float64 {
	t.Helper()
	f, err := Parse(src)
	if err != nil {
		t.Fatal(err)
	}
	p, err := f.Compile(2)
	if err != nil {
		t.Fatal(err)
	}
	return func(a, b float64) float64 { return p.Eval([]float64{a, b}, 0, nil) }
}

// The limits are those of docs/numerics.md, and Go's functions are allowed 2 ulp of their own.
func TestSpecialFunctionsAgreeWithGo(t *testing.T) {
	one := func(f func(float64) float64) func(a, b float64) float64 {
		return func(a, _ float64) float64 { return f(a) }
	}
	// Go loses the sign of a quotient that underflows.
	atan2 := func(a, b float64) float64 { return math.Copysign(math.Atan2(a, b), a) }
	for _, c := range []struct {
		call string
		want func(a, b float64) float64
		ulps float64
	}{
		{"log1p(x1)", one(math.Log1p), 2}, {"expm1(x1)", one(math.Expm1), 2}, {"cbrt(x1)", one(math.Cbrt), 1},
		{"asinh(x1)", one(math.Asinh), 2}, {"acosh(x1)", one(math.Acosh), 2}, {"atanh(x1)", one(math.Atanh), 2},
		{"hypot(x1, x2)", math.Hypot, 2}, {"atan2(x1, x2)", atan2, 3}, {"erf(x1)", one(math.Erf), 2}, {"erfc(x1)", one(math.Erfc), 6},
	} {
		f, random := valueOf(t, c.call), rand.New(rand.NewPCG(1, 2))
		draw := func(kind int) float64 {
			return []float64{1, 3, 30, 170, math.Ldexp(1, random.IntN(80)-60), math.Ldexp(1, random.IntN(2000)-1000)}[kind%6] * (2*random.Float64() - 1)
		}
		for i := range 12_000 {
			a, b := draw(i), draw(i)
			if got, want := f(a, b), c.want(a, b); !within(c.ulps+2, got, want, 0x1p-1022) {
				t.Errorf("%s at %v, %v is %v, and should be %v", c.call, a, b, got, want)
				break
			}
		}
	}
}

// within measures in the last place of want, or of least if that is larger.
func within(ulps, got, want, least float64) bool {
	return got == want || math.IsNaN(got) && math.IsNaN(want) || math.Abs(got-want) <= math.Ldexp(ulps, math.Ilogb(max(math.Abs(want), least))-52)
}

// Go's own are less accurate than these. The values are mpmath's, to 40 digits.
func TestGamma(t *testing.T) {
	gamma, lgamma := valueOf(t, "gamma(x1)"), valueOf(t, "lgamma(x1)")
	for _, c := range [][3]float64{
		{1e-200, 1e+200, 460.51701859880916},
		{0.001, 999.4237724845955, 6.907178885383853},
		{0.5, 1.772453850905516, 0.5723649429247001},
		{0.999999, 1.000000577216654, 5.772164873855652e-07},
		{1.0000001, 0.9999999422784434, -5.772155829918507e-08},
		{1.208772155235931, 0.9158881804099032, -0.08786099554793342},
		{1.99999, 0.999995772197833, -4.227811104241674e-06},
		{2.001, 1.00042319625708, 0.000423106734800117},
		{2.75, 1.6083594219855457, 0.47521466691493713},
		{7.3, 1271.4236336639087, 7.147892523022248},
		{15.9, 994487349969.1031, 27.625493215168692},
		{23.99, 2.5048651257565768e+22, 51.57510693694296},
		{24.01, 2.6681261442637003e+22, 51.63824845326336},
		{60.5, 1.0719991833202043e+81, 186.57891783333784},
		{146.2625632744308, 2.9762911714063748e+252, 581.3421213865387},
		{171.5, 9.4833675668248e+307, 709.1431630309282},
		{-1e-180, -1e+180, 414.4653167389282},
		{-0.5, -3.544907701811032, 1.2655121234846454},
		{-1.25, 3.9213334478885686, 1.3664317612369763},
		{-7.999, 0.024854774897394825, -3.6947053961091894},
		{-28.257782300910097, -5.992634535460568e-30, -67.28702165210692},
		{-150.3, -1.5097598047749159e-263, -605.1679288889455},
	} {
		if a := c[0]; !within(8, gamma(a, 0), c[1], 0) || !within(5, lgamma(a, 0), c[2], math.Copysign(10, -a)) {
			t.Errorf("%v: got %v and %v", c, gamma(a, 0), lgamma(a, 0))
		}
	}
}

func TestSpecialValues(t *testing.T) {
	inf := math.Inf(1)
	for src, want := range map[string]float64{
		"gamma(x1)": 24, "gamma(x1 + 16)": 2432902008176640000, "gamma(x2)": inf, "gamma(100*x1)": inf, "lgamma(x2 + 1) + lgamma(x2 + 2)": 0, "lgamma(x2 - 3)": inf,
		"erf(x2)": 0, "erf(1/x2)": 1, "erfc(-1/x2)": 2, "erfc(1/x2)": 0, "cbrt(-25*x1)": -5, "cbrt(x2)": 0, "cbrt(1/x2)": inf, "hypot(x1, 12)": 13,
		"atan2(x2, -x1)": math.Pi, "atan2(-x1, x2)": -math.Pi / 2, "atan2(x2, x2)": 0, "log1p(x2 - 1)": -inf, "expm1(-1/x2)": -1, "atanh(x2 + 1)": inf,
		"acosh(x2 + 1)": 0, "asinh(-1/x2)": -inf,
		// A formula of the first release may have these names for its own.
		"gamma = 2; erf(a) = 3*a; gamma*erf(x1) + gamma(4)": 36,
	} {
		if got := valueOf(t, src)(5, 0); got != want {
			t.Errorf("%s is %v, and should be %v", src, got, want)
		}
	}
}

func TestNoOtherFunctionIsOfferedAsASpelling(t *testing.T) {
	for src, want := range map[string]string{
		"erfi(x1)": "the functions are abs, ", "exp2(x1)": "write 2^a", "sinc(x1)": "sin(a)/a", "cosd(x1)": "the functions are", "log3(x1)": "the functions are",
		"Exp(x1)": `did you mean "exp"`, "sqtr(x1)": `did you mean "sqrt"`, "arctan(x1)": "write atan", "np.exp(x1)": "write exp for np.exp",
		"2*math.pi": "write pi for math.pi", "scipy.special.gammaln(x1)": "write lgamma", "np.linalg.norm(x1)": "there is no np.linalg.norm",
	} {
		if _, err := Parse(src); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", src, err)
		}
	}
}
