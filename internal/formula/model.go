package formula

import (
	"fmt"
	"strings"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// own starts every name of a model, so that x, n, t, e and x1 lose their usual meanings. No source can hold it.
const own = "$"

// Model is an equation, or one value, in names that stand for parameters and for columns of data.
// Definitions may precede it.
type Model struct {
	// Names lists those that it uses and does not define, in the order written.
	Names []string
	// Sides holds the text of each side, or of the one value.
	Sides []string

	source      string
	definitions []statement
	sides       []*expr
	// places holds where each name first stands.
	places map[string]int
}

// ParseModel reads an equation if sides is 2, and a value if it is 1. Any error is an *Error.
func ParseModel(src string, sides int) (_ *Model, err error) {
	defer catch(src, &err)
	m, p := &Model{source: src, places: map[string]int{}}, parser{tokens: scan(src, 0)}
	for p.skipSeparators(); p.peek().kind != endToken; p.skipSeparators() {
		if m.sides != nil {
			if kind := m.sides[0].kind; len(m.sides) == 1 || kind != nameExpr && kind != callExpr {
				fail(p.peek().pos, "only definitions, such as u = x/b1, can come before this; to continue a line, end it with an operator")
			}
			m.definitions = append(m.definitions, statement{m.sides[0], m.sides[1]})
		}
		m.sides, m.Sides = nil, nil
		if m.side(&p); p.at("=") {
			p.take()
			m.side(&p)
		}
		if p.peek().kind != endToken {
			p.expect(";")
		}
	}
	switch {
	case m.sides == nil:
		fail(0, "the formula is empty")
	case len(m.sides) < sides:
		fail(m.sides[0].pos, "a model is an equation, as in y = b1*x + b2")
	case len(m.sides) > sides:
		fail(m.sides[0].pos, "this must be a value, not an equation")
	}
	m.claimAll()
	return m, nil
}

func (m *Model) side(p *parser) {
	from := p.peek().pos
	m.sides = append(m.sides, p.or())
	text, _, _ := strings.Cut(m.source[from:p.peek().pos], "#")
	m.Sides = append(m.Sides, strings.Join(strings.Fields(text), " "))
}

func (m *Model) claimAll() {
	var defined *binding
	for _, s := range m.definitions {
		if _, builtIn := functions[s.target.text]; builtIn && s.target.kind == callExpr || s.target.text == "pi" {
			fail(s.target.pos, "%q is built in; choose another name", s.target.text)
		}
		inner := defined
		for _, p := range s.target.args {
			inner = introduce(p, inner)
		}
		m.claim(s.value, inner)
		defined = introduce(s.target, defined)
	}
	for _, side := range m.sides {
		m.claim(side, defined)
	}
}

func introduce(name *expr, scope *binding) *binding {
	if name.text == "pi" {
		fail(name.pos, `"pi" is built in; choose another name`)
	}
	b := &binding{name: name.text, outer: scope}
	name.text = own + name.text
	return b
}

// claim marks the names in e as the model's own, and notes those that are not defined.
func (m *Model) claim(e *expr, defined *binding) {
	op, builtIn := functions[e.text]
	args := e.args
	switch {
	case e.kind == callExpr && builtIn && op.Draws():
		fail(e.pos, "a model cannot draw random numbers")
	case e.kind == callExpr && builtIn && (op == bytecode.Add || op == bytecode.Mul):
		if len(args) != 4 || args[0].kind != nameExpr {
			fail(e.pos, "a model describes one row; within it, write %s(i, from, to, value)", e.text)
		}
		m.claim(args[1], defined)
		m.claim(args[2], defined)
		defined, args = introduce(args[0], defined), args[3:]
	case e.kind == callExpr && builtIn, e.kind != nameExpr && e.kind != callExpr && e.kind != subscriptExpr, isPi(e):
	case defined.find(e.text) != nil:
		e.text = own + e.text
	case e.kind == callExpr && specials()[e.text] != nil:
	case e.kind == callExpr:
		fail(e.pos, "%s is not a function, and multiplying needs a *%s", e.text, callHint(e.text))
	case e.kind == subscriptExpr && builtIn:
		fail(e.pos, "%s takes round brackets; write %[1]s(...)", e.text)
	case e.kind == subscriptExpr:
		fail(e.pos, "%s is not a table, so it takes no [ ]", e.text)
	default:
		if _, seen := m.places[e.text]; !seen {
			m.places[e.text], m.Names = e.pos, append(m.Names, e.text)
		}
		e.text = own + e.text
	}
	for _, arg := range args {
		m.claim(arg, defined)
	}
}

// Errorf returns an *Error that points at one of Names.
func (m *Model) Errorf(name, format string, args ...any) (err error) {
	defer catch(m.source, &err)
	panic(failure{m.places[name], fmt.Sprintf(format, args...)})
}
