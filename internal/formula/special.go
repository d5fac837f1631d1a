package formula

import (
	"fmt"
	"strings"
	"sync"
)

// The special functions are written in the language itself, so they have the same bits on every backend, and
// derivatives in a fit. Their names are not reserved: a formula that calls something gamma keeps its meaning.

// specialSource gives each function's definition. Its arguments are a and b.
func specialSource() map[string]string {
	const ln2, odd = "0.6931471805599453", "s = if(a < 0, -1, 1); v = s*a\n"
	// exp(-v²) takes the square in two parts, of which the first is exact.
	tail := "c = min(v, 28); h = floor(c*65536)/65536; q = (c - 4)/(c + 4)\n" +
		"tail = exp(-h*h)*(exp((h - c)*(h + c))*(1 + " + horner("q", erfcTail) + ")/(1 + 2*c))\n"
	// Below 24, Γ(v) is Γ(1 + f) = 1/(1 + w) times a product. Above, Stirling's series serves.
	var factors []string
	for j := 1; j <= 22; j++ {
		factors = append(factors, fmt.Sprintf("if(v >= %d, v - %d, 1)", j+1, j))
	}
	parts := "v = abs(a); f = v - floor(v); g = f - 0.5; w = f*(f - 1)*" + horner("g", gammaInverse) + "\n" +
		"product = " + strings.Join(factors, "*") + "; q = 1/(v*v)\n" +
		"series = " + horner("q", []float64{1. / 12, -1. / 360, 1. / 1260, -1. / 1680, 1. / 1188, -691. / 360360}) + "/v\n"
	taylor := []float64{0.5}
	for k := 3; k <= 19; k++ {
		taylor = append(taylor, taylor[k-3]/float64(k))
	}
	return map[string]string{
		"log1p": "u = 1 + a; if(u > 0 and u < 1e300, log(u) - (u - 1 - a)/u, log(u))",
		"expm1": "if(abs(a) < 1, a + a*a*" + horner("a", taylor) + ", exp(a) - 1)",
		"cbrt":  odd + "y = v^(1/3); s*if(y > 0 and y < 1e300, y - (y - v/(y*y))/3, y)",
		"hypot": "m = max(abs(a), abs(b)); s = if(m > 1e140, 2^-600, if(m < 1e-140, 2^600, 1)); sqrt((a*s)^2 + (b*s)^2)/s",
		"atan2": "s = if(a < 0, -pi, pi); if(abs(a) > abs(b), s/2 - atan(b/a), if(b == 0, a, atan(a/b) + if(b < 0, s, 0)))",
		"asinh": odd + "s*if(v > 1e9, log(v) + " + ln2 + ", log1p(v + v*v/(1 + sqrt(1 + v*v))))",
		"acosh": "d = a - 1; if(a > 1e9, log(a) + " + ln2 + ", if(d < 0, 0/0, log1p(d + sqrt(d*(a + 1)))))",
		"atanh": odd + "s*0.5*log1p(2*v/(1 - v))",
		"erf":   odd + tail + "u = a*a; if(v < 1, a + a*" + horner("u", erfNearZero) + ", s*(1 - tail))",
		"erfc":  odd + tail + "if(a < 0, 2 - tail, tail)",
		"gamma": parts + "c = min(v, 172); root = c^((c - 0.5)/2)\n" +
			"G = if(v < 24, product/if(v < 1, v*(1 + w), 1 + w), root*exp(-c)*exp(series)*2.5066282746310007*root)\n" +
			"if(a < 0, pi/(sinpi(a)*(v*G)), G)",
		"lgamma": parts + "L = if(v < 24, if(v < 1, -log(v), log(product)) - log1p(w), (v - 0.5)*(log(v) - 1) + (0.4189385332046728 + series))\n" +
			"if(a < 0, log(pi) - log(abs(sinpi(a))) - log(v) - L, L)",
	}
}

func horner(x string, coefficients []float64) string {
	if len(coefficients) == 1 {
		return fmt.Sprintf("(%v)", coefficients[0])
	}
	return fmt.Sprintf("(%v + %s*%s)", coefficients[0], x, horner(x, coefficients[1:]))
}

var specials = sync.OnceValue(func() map[string]func() []statement {
	all := map[string]func() []statement{}
	for name, source := range specialSource() {
		all[name] = sync.OnceValue(func() []statement {
			statements := parse(source)
			for _, s := range statements {
				unplace(s.value)
			}
			return statements
		})
	}
	return all
})

// unplace keeps a mistake, such as too many terms, from pointing beyond the user's text.
func unplace(e *expr) {
	e.pos = 0
	for _, arg := range e.args {
		unplace(arg)
	}
}

func (r *resolver) special(e *expr) *node {
	parameters := []string{"a"}
	if e.text == "hypot" || e.text == "atan2" {
		parameters = append(parameters, "b")
	}
	requireArguments(e, len(parameters))
	args, caller := r.values(e.args), r.scope
	r.scope = nil
	for i, name := range parameters {
		r.scope = &binding{name: name, value: args[i], outer: r.scope}
	}
	var value *node
	for _, s := range specials()[e.text]() {
		if value = r.value(s.value); s.target != nil {
			r.scope = &binding{name: s.target.text, value: value, outer: r.scope}
		}
	}
	r.scope = caller
	return value
}
