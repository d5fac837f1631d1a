package formula

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// term is a random expression, as text and as a tree of closures that computes
// it the plain way: nothing shared, hoisted or fused.
type term struct {
	text string
	eval func(*world) float64
}

type world struct {
	x        []float64
	counters [3]int
	draws    float64
}

const generation = 2

type termMaker struct {
	*rapid.T
	// seen holds earlier terms by loop depth. Repeating them exercises sharing.
	seen [4][]term
}

func (m *termMaker) pick(n int) int { return rapid.IntRange(0, n-1).Draw(m.T, "choice") }

// index returns a term in 1..n.
func (m *termMaker) index(loops int) term {
	k := m.pick(2*loops+2) - 2
	switch {
	case k == -2:
		return term{"1", func(*world) float64 { return 1 }}
	case k == -1:
		return term{"n", func(w *world) float64 { return float64(len(w.x)) }}
	case k < loops:
		return term{fmt.Sprint("i", k), func(w *world) float64 { return float64(w.counters[k]) }}
	}
	return term{fmt.Sprint("n+1-i", k-loops), func(w *world) float64 { return float64(len(w.x) + 1 - w.counters[k-loops]) }}
}

func (m *termMaker) leaf(loops int) term {
	i := m.index(loops)
	switch m.pick(8) {
	case 3:
		return term{"(" + i.text + ")", i.eval}
	case 4:
		return term{"0.3", func(*world) float64 { return 0.3 }}
	case 5:
		return term{"t", func(*world) float64 { return generation }}
	case 6:
		return term{"rand()", func(w *world) float64 { w.draws++; return w.draws }}
	case 7:
		return term{fmt.Sprintf("if(%s < n, x[%[1]s+1]*3, 0)", i.text), func(w *world) float64 {
			if k := int(i.eval(w)); k < len(w.x) {
				return float64(w.x[k] * 3)
			}
			return 0
		}}
	}
	return term{"x[" + i.text + "]", func(w *world) float64 { return w.x[int(i.eval(w))-1] }}
}

var plainOperators = []struct {
	format string
	apply  func(a, b float64) float64
}{
	{"(%s + %s)", func(a, b float64) float64 { return a + b }},
	{"(%s * %s)", func(a, b float64) float64 { return float64(a * b) }},
	{"(%s - %s)", func(a, b float64) float64 { return a - b }},
	{"(-%s - %s)", func(a, b float64) float64 { return -a - b }},
	{"(%s + -%s)", func(a, b float64) float64 { return a + -b }},
	{"((%s - %s)^2)", func(a, b float64) float64 { return float64((a - b) * (a - b)) }},
	{"(%s / %s)", func(a, b float64) float64 { return a / b }},
}

func (m *termMaker) term(depth, loops int) term {
	var t term
	switch k := m.pick(10); {
	case depth == 0:
		return m.leaf(loops)
	case k == 9 && len(m.seen[loops]) > 0:
		return m.seen[loops][m.pick(len(m.seen[loops]))]
	case k%3 == 1 && loops < 3:
		t = m.reduction(depth, loops)
	case k == 5:
		t = m.conditional(depth, loops)
	default:
		a, b, op := m.term(depth-1, loops), m.term(m.pick(depth), loops), plainOperators[m.pick(len(plainOperators))]
		t = term{fmt.Sprintf(op.format, a.text, b.text), func(w *world) float64 { return op.apply(a.eval(w), b.eval(w)) }}
	}
	for inner := loops; inner < len(m.seen); inner++ {
		// A term that opens a loop would clash with a counter of the same name.
		if inner == loops || depth == 1 && t.text[0] == '(' {
			m.seen[inner] = append(m.seen[inner], t)
		}
	}
	return t
}

func (m *termMaker) conditional(depth, loops int) term {
	a, b := m.term(depth-1, loops), m.term(depth-1, loops)
	if m.pick(2) == 0 {
		return term{fmt.Sprintf("if(x1 > 0, %s, %s)", a.text, b.text), func(w *world) float64 {
			yes, no := a.eval(w), b.eval(w)
			if w.x[0] > 0 {
				return yes
			}
			return no
		}}
	}
	i := m.index(loops)
	return term{fmt.Sprintf("if(%s >= 2, %s, %s)", i.text, a.text, b.text), func(w *world) float64 {
		if i.eval(w) >= 2 {
			return a.eval(w)
		}
		return b.eval(w)
	}}
}

func (m *termMaker) reduction(depth, loops int) term {
	from, to, kind := m.index(m.pick(loops+1)), m.index(loops), m.pick(2)
	body := m.term(depth-1, loops+1)
	text := fmt.Sprintf("%s(i%d, %s, %s, %s)", []string{"sum", "prod"}[kind], loops, from.text, to.text, body.text)
	return term{text, func(w *world) float64 {
		total := float64(kind)
		for i := from.eval(w); i <= to.eval(w); i++ {
			w.counters[loops] = int(i)
			total = plainOperators[kind].apply(total, body.eval(w))
		}
		return total
	}}
}

func TestProgramsMatchPlainEvaluation(t *testing.T) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "3000"} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			if err := f.Value.Set(value); err != nil {
				t.Fatal(err)
			}
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		m := termMaker{T: t}
		e := m.term(5, 0)
		x := slices.Clone([]float64{0.7, -1.3, 2.1, 0.9}[:4-m.pick(3)])
		x[0] -= float64(m.pick(2))
		p, err := compile(e.text, len(x))
		if err != nil {
			t.Fatal(err)
		}
		got, want := p.Eval(x, generation, countingNoise), e.eval(&world{x: x})
		if math.Float64bits(got) != math.Float64bits(want) && (!math.IsNaN(got) || !math.IsNaN(want)) {
			t.Fatalf("%s at %v is %v, want %v", e.text, x, got, want)
		}
	})
}
