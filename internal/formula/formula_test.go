package formula

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/bytecode"
)

func compile(src string, dim int) (*bytecode.Program, error) {
	f, err := Parse(src)
	if err != nil {
		return nil, err
	}
	return f.Compile(dim)
}

// countingNoise gives 1, 2, 3, …, negated for normal draws.
func countingNoise(op bytecode.Op, draw uint32) float64 {
	if op == bytecode.Normal {
		return -float64(draw + 1)
	}
	return float64(draw + 1)
}

func TestValues(t *testing.T) {
	for src, want := range map[string]float64{
		"-x1^2":                      -4,
		"2^-1 + 2**3^2":              512.5,
		"x1^-2 + (x3 + 4)^0.5":       3.25,
		"10 - x1 - x2 / 3 / 2":       7.5,
		"t*n + ln(1)":                21,
		"mod(-x2, 5)":                2,
		"not x1 > 2 and x2 >= 3":     1,
		"x1 or 0":                    1,
		"min(x3, x1, 4)":             2,
		"max(i, -x[i])":              -2,
		"sum(i, max(i, 2))":          7,
		"prod(i, 3, 2, x[i+9]^2)":    1,
		"x[n] + x[(n+1)/2]":          8,
		"sin(1e15*pi*x1)":            0,
		"cos(-(x2*pi)/3)":            -1,
		"sum(i, if(i<n, x[i+1], 0))": 8,

		"sum(i, i < n and x[i+1] > 3)":               1,
		"sum(i, sum(j, 1, i, x[j])^2)":               129,
		"sum(i, sum(j, i+1, n, x[i+1]^2*x[j]))":      197,
		"sum(i, 0, n, sum(j, 1, i, x[i]^2))":         97,
		"a = [[1,2],\n[3,4]] # c\na[2][1] + a[1,2]":  5,
		"a = [[1,2],[3,4]]; sum(i, 2, n, a[i-1, 2])": 6,
		"u(v, a) = v*a; w = u(x1, 3)\nw +\nu(w, w)":  42,
		"f(k) = sum(i, 1, k, x[i]); sum(i, f(i))":    17,
		"a = rand(); if(n > 1, a, 0) + sum(i, a)":    4,
		"sum(i, rand()) + 10*randn()":                -34,
		"sum(i, if(i > 1, rand(), 0)) + 10*rand()":   33,
	} {
		p, err := compile(src, 3)
		if err != nil {
			t.Errorf("%s: %v", src, err)
		} else if got := p.Eval([]float64{2, 3, 5}, 7, countingNoise); got != want {
			t.Errorf("%s = %v, want %v", src, got, want)
		}
	}
}

func TestDimension(t *testing.T) {
	for _, c := range []struct {
		src      string
		dim      int
		scalable bool
	}{{"1", 0, false}, {"x2 + x[12]", 12, false}, {"x3*n", 3, true}, {"sum(i, x[i])", 0, true}, {"sum(i, 1, 4, x[i])", 0, false}} {
		f, err := Parse(c.src)
		if err != nil {
			t.Fatal(err)
		}
		if f.Dim() != c.dim || f.Scalable() != c.scalable {
			t.Errorf("%s: Dim %d, Scalable %t", c.src, f.Dim(), f.Scalable())
		}
	}
}

func TestErrorsPointAtTheMistake(t *testing.T) {
	for _, c := range []struct {
		src          string
		line, column int
		reason       string
	}{
		{"", 1, 1, "empty"},
		{"2x1", 1, 2, "write * to multiply"},
		{"1 + x0", 1, 5, "start at 1"},
		{"x1 − 1", 1, 4, "write -"},
		{"2*(x1 + 1", 1, 3, "never closed"},
		{"x1)", 1, 3, "closes nothing"},
		{"x[1)", 1, 4, "cannot close"},
		{"x1 +", 1, 5, "value is expected"},
		{"a = 1\n\u00a0a + sqtr(2)", 2, 6, `did you mean "sqrt"?`},
		{"sum(i, xi)", 1, 8, `did you mean "x[i]"?`},
		{"max(y, 0)", 1, 5, "unknown name"},
		{"0 < x1 < 1", 1, 8, "chained"},
		{"sin(1, 2)", 1, 1, "takes 1 argument"},
		{"e = 1; e", 1, 1, "built in"},
		{"f(v) = f(v); f(1)", 1, 8, "unknown name"},
		{"x[x1]", 1, 3, "cannot depend"},
		{"sum(i, 1, t, i)", 1, 11, "cannot depend"},
		{"x1 + x4", 1, 6, "the dimension is 3"},
		{"sum(i, x[i+1])", 1, 8, "reaches 4"},
		{"sum(i, x[i-1])", 1, 8, "reaches 0"},
		{"x[n/2]", 1, 1, "not 1.5"},
		{"a = [[1,2],[3,4]]; a[1,n]", 1, 20, "table ends at 2"},
		{"a = [[1,2],[3]]; 1", 1, 12, "every row"},
		{"1 + sum(i, 1, 1e9, i)", 1, 5, "steps"},
		{"sum(i, 1, 1e6, sum(j, 1, 1e6, sum(k, 1, 1e6, sin(i*j*k*x1))))", 1, 31, "steps"},
		{"sum(a, sum(b, sum(c, sum(d, sum(f, sum(g, sum(h, sum(i, sum(j, sum(k, sum(l, sum(m, sum(o, sum(p, sum(q, sum(r, sum(s, 1)))))))))))))))))", 1, 113, "nested more than 16"},
		{strings.Repeat("-", 300) + "1", 1, 202, "nested"},
		{strings.Repeat("(", 300) + "1" + strings.Repeat(")", 300), 1, 202, "nested"},
		{strings.Repeat("1+", 60_000) + "1", 1, 100_001, "longer"},
	} {
		_, err := compile(c.src, 3)
		var e *Error
		if !errors.As(err, &e) || e.Line != c.line || e.Column != c.column || !strings.Contains(e.Reason, c.reason) {
			t.Errorf("%.40s: got %v, want %q at %d:%d", c.src, err, c.reason, c.line, c.column)
		}
	}
}

func TestErrorShowsACaret(t *testing.T) {
	const want = "column 6: unknown name \"coss\"; did you mean \"cos\"?\n  x1 + coss(x2)\n       ^"
	if _, err := Parse("x1 + coss(x2)"); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestExponentialGrowthIsRefused(t *testing.T) {
	for want, definition := range map[string]string{
		"expanded":  "f%d(v) = f%d(f%[2]d(v));",
		"too large": "f%d(v) = if(n > 1, sin(v), cos(v)) + 0*%d;",
	} {
		src, call := "f0(v) = v + 1;", "x1"
		for i := 1; i < 40; i++ {
			src += fmt.Sprintf(definition, i, i-1)
			call = fmt.Sprintf("f%d(%s)", i, call)
		}
		if _, err := Parse(src + call); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Whatever compiles must run without leaving its point or its tables.
func FuzzCompile(f *testing.F) {
	f.Add("sum(i, 1, n-1, 100*(x[i+1] - x[i]^2)^2) + cos(2*pi*x1)")
	f.Add("a = [[1,2],[3,4]]\nu(v) = v^2 # c\nmax(i, 1, 2, u(a[i, 3-i]))*rand()")
	f.Add("sum(i, if(i < n and not t, x[i], prod(j, 1, i, x[n+1-j])))")
	f.Add("gamma = erf(x1)*lgamma(atan2(x2, 3)); gamma(gamma) + np.exp('a' == x1)")
	f.Fuzz(func(t *testing.T, src string) {
		p, err := compile(src, 3)
		if err != nil {
			if !strings.HasSuffix(err.Error(), "^") {
				t.Errorf("no caret in %v", err)
			}
			return
		}
		p.Eval([]float64{1, -2, math.Inf(1)}, 4, countingNoise)
	})
}

func TestNamedConstants(t *testing.T) {
	f, err := ParseWith("w = [1, 10]; a*x[k] + sum(i, 1, k, w[i]) + 2^a", []string{"a", "k"})
	if err != nil {
		t.Fatal(err)
	}
	fingerprints := map[string]bool{}
	for values, want := range map[[2]float64]float64{{2, 2}: 25, {0, 1}: 2, {1, 1}: 5} {
		p, err := f.CompileWith(2, values[:], nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := p.Eval([]float64{2, 5}, 0, nil); got != want {
			t.Errorf("with %v: got %v, want %v", values, got, want)
		}
		fingerprints[fmt.Sprint(p.Code, p.Result)] = true
	}
	if len(fingerprints) != 1 {
		t.Error("the code depends on the values")
	}
	for _, values := range [][]float64{{1}, {1, 3}, {1, 1.5}} {
		if _, err := f.CompileWith(2, values, nil); err == nil {
			t.Errorf("%v was accepted", values)
		}
	}
	if _, err := ParseWith("1", []string{"pi"}); err == nil {
		t.Error("a constant took a built-in name")
	}
}
