package named

import (
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/textfile"
)

func mustParse(t *testing.T, text string) *Problem {
	t.Helper()
	p, err := parse("p.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

const mixed = `Maximise = """
area = x*t
area + n + e + c[2]"""
constraints = ["area <= cap", "n == 3 and x >= 0"]
equality_tolerance = 0.5
[constants]
c = [1, 20]
cap = "c[2]/2"
[variables]
x = [-5, 5]
t = { lower = 0.01, upper = 100, log = true }
n = { lower = 0.5, upper = 9.5, integer = true }
e = { lower = 0, upper = 0.7, step = 0.1, start = 0.3 }
`

func TestValuesWorkedByHand(t *testing.T) {
	p := mustParse(t, mixed)
	x := []float64{2, math.Log(4), 3.4, 0.26}
	found := p.Search().Eval(x, 0, nil)
	if p.Decode(x); math.Abs(found-31.3) > 1e-13 || math.Abs(x[1]-4) > 1e-14 || x[2] != 3 || x[3] != 0.3 || p.Violation(x) != 0 {
		t.Errorf("%v at %v, with violation %v", found, x, p.Violation(x))
	}
	x = []float64{3, 4, 5, 0}
	if got := p.Breaches(x); p.Violation(x) != 3.5 || !slices.Equal(got, []Breach{{"area <= cap", 2}, {"n == 3 and x >= 0", 1.5}}) {
		t.Errorf("violation %v from %v", p.Violation(x), got)
	}
	if n, e := p.Variables[2], p.Variables[3]; n.Lower != 1 || n.Upper != 9 || n.At(9.5) != 9 || e.Upper != 0.7 {
		t.Errorf("%+v, %+v", n, e)
	}
}

func TestRankKeepsTheOrder(t *testing.T) {
	p, last := mustParse(t, "minimize = 'v'\nconstraints = ['g <= 0']\nvariables = {v = [0, 1], g = [0, 1]}"), math.Inf(-1)
	for _, x := range [][]float64{{-9e99, 0}, {0, -1}, {9e99, 0}, {-1, 5e-324}, {-2, 1e-300}, {-3, 1.000000000000002e-300}, {math.NaN(), 1}, {0, math.MaxFloat64}} {
		cost := p.Search().Eval(x, 0, nil)
		if !(cost > last) || math.IsInf(cost, 0) || (cost > Ceiling) != (x[1] > 0) {
			t.Errorf("%v costs %v, after %v", x, cost, last)
		}
		last = cost
	}
}

func TestAgree(t *testing.T) {
	p, best := mustParse(t, mixed), []float64{0, 50, 3, 0.3}
	for x, want := range map[[4]float64]bool{{9e-6, 50.04, 3, 0.3}: true, {2e-5, 50, 3, 0.3}: false, {0, 50.06, 3, 0.3}: false, {0, 50, 4, 0.3}: false} {
		if p.Agree(x[:], best) != want {
			t.Errorf("%v: want %v", x, want)
		}
	}
}

const width = "\n[variables]\nwidth = [0, 1]\n"

var mistakes = map[string]string{
	"":                            ":1: a problem needs a [variables]",
	"minimze = 'width'" + width:   `:1: unknown key "minimze"; did you mean "minimize"?`,
	"objective = 'width'" + width: `did you mean "minimize"?`,
	"minimize = '''\na = 1\na + widht'''" + width:                       ":3: unknown name \"widht\"; did you mean \"width\"?\n  a + widht\n      ^",
	`minimize = "a = 1\nb"` + width:                                     `:1: unknown name "b"`,
	"minimize = 'x1'" + width:                                           `:1: unknown name "x1"`,
	"minimize = 'sum(i, i)'" + width:                                    ":1: give the range",
	"minimize = 'sum(i, 1, 1e9, i)'" + width:                            ":1: one evaluation would take more",
	"maximize = true" + width:                                           `:1: "maximize" takes a formula`,
	"minimize = '1'\nmaximize = '1'" + width:                            ":2: give minimize or maximize",
	width + "minimize = 'width'":                                        ":4: move minimize above",
	width + "h = {lower = 0, uper = 1}":                                 `:4: unknown key "uper"; did you mean "upper"?`,
	width + "h = {lower = inf}":                                         ":4: h: bounds and steps must be within",
	width + "h = [2, 1]":                                                ":4: h: the lower bound 2 is above",
	width + "h = [0, nan]":                                              `:4: "nan" is not a finite`,
	width + "h = {lower = 0, upper = 1, log = true}":                    ":4: h: a log scale needs",
	width + "h = {lower = 0, upper = 1, start = 2}":                     ":4: h: the start 2 is outside",
	width + "h = {lower = 1, upper = 2, step = 3}":                      ":4: h: no multiple",
	width + "a-b = [0, 1]":                                              `:4: "a-b" cannot be a name`,
	width + "sin = [0, 1]":                                              `:4: "sin" is built in`,
	"constants.width = 1" + width:                                       `:3: "width" is already defined`,
	"constraints = [\n'width <= 1',\n'width']" + width:                  ":3: a constraint compares",
	"constraints = ['width = 1']" + width:                               ":1: a constraint compares",
	"constraints = ['width < 1']" + width:                               ":1: write <=",
	"constraints = ['width <= rand()']" + width:                         ":1: a problem with constraints cannot use rand",
	"constraints = [" + strings.Repeat("'1 <= 2', ", 201) + "]" + width: ":1: more than 200 constraints",
}

func TestMistakes(t *testing.T) {
	for text, want := range mistakes {
		if _, err := parse("p.toml", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q: got %v, want %s", text, err, want)
		}
	}
}

// Whatever is read must survive being stored, and the host must see the values that the backends do.
func FuzzParse(f *testing.F) {
	vessel, err := os.ReadFile("../../../examples/pressure-vessel.toml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(vessel, 0.37)
	f.Add([]byte(mixed), 0.6)
	f.Add([]byte(rich), 0.8)
	f.Add([]byte("outputs = ['m']\nminimize = 'm*c[2]'\nconstraints = ['m <= a']\nconstants.c = {entries = '1 2'}\nvariables.a = {upper = 1}"), 0.5)
	for text := range mistakes {
		f.Add([]byte(text), 0.0)
	}
	f.Fuzz(func(t *testing.T, data []byte, share float64) {
		p, err := parse("p.toml", data)
		if _, ok := errors.AsType[*textfile.Error](err); ok {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		if again, err := ParseDefinition(p.Definition()); err != nil || again.Definition() != p.Definition() {
			t.Fatalf("%s: %v", p.Definition(), err)
		}
		if !p.HasFormula() || p.Outputs != nil || !(share >= 0 && share <= 1) {
			return
		}
		var x []float64
		for _, v := range p.Variables {
			low, high := v.Box()
			low, high = max(low, -1e100), min(high, 1e100)
			x = append(x, low+share*(high-low))
		}
		noise := func(bytecode.Op, uint32) float64 { return 0.5 }
		got := p.Search().Eval(x, 0, noise)
		p.Decode(x)
		want := p.Formula().Eval(x, 0, noise)
		if p.Constrained() {
			want = Rank(want, p.Violation(x), p.Maximize)
		}
		if got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("at %v the search sees %v, and the host %v", x, got, want)
		}
	})
}
