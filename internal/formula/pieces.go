package formula

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// Piece is a part of a formula that is written in several places. Its Text is any definitions
// and then a value, which later pieces know as Name. In pieces x, x1, n and t are ordinary names, and e may be redefined.
type Piece struct {
	Name, Text string
	// Coordinate, unless 0, is the coordinate of the point that Text knows as "_".
	Coordinate int
	// Constraint says that the value is comparisons, joined by "and". Name is then by how
	// much the worst of them fails, and at most 0 if all hold. An equality has Slack to spare, and
	// every comparison has Rounding times the sum of the magnitudes of its terms.
	Constraint      bool
	Slack, Rounding float64
}

// PieceError is an Error whose place is within one of the pieces.
type PieceError struct {
	Piece int
	Err   *Error
}

func (e *PieceError) Error() string { return e.Err.Error() }

// CompilePieces returns the program for the last piece's value. Any error is a *PieceError.
func CompilePieces(pieces []Piece, dim int) (*bytecode.Program, error) {
	return compilePieces(pieces, dim, func(src string) (*Formula, error) {
		return build(src, nil, nil, func(r *resolver) *node {
			r.join(src, pieces)
			return r.name(&expr{text: pieces[len(pieces)-1].Name, pos: len(src)})
		})
	})
}

// CompileTerms returns a rule whose one input is the point. Its rows are the values of some pieces, and then a
// difference for each comparison in the constraints. That should be at most 0 or, where equalities says so, near 0.
func CompileTerms(pieces []Piece, dim int, names ...string) (rule *bytecode.Program, equalities []bool, err error) {
	rows := 0
	rule, err = compilePieces(pieces, dim, func(src string) (_ *Formula, err error) {
		defer catch(src, &err)
		r := newResolver()
		var results []*node
		comparisons := r.join(src, pieces)
		for _, name := range names {
			results = append(results, r.name(&expr{text: name, pos: len(src)}))
		}
		for _, c := range comparisons {
			results, equalities = append(results, r.name(&expr{text: c.name, pos: len(src)})), append(equalities, c.equality)
		}
		g := newGenerator(results[0], r.constants)
		for _, n := range results[1:] {
			g.countUses(n)
		}
		for row, n := range results {
			g.emit(bytecode.Copy, bytecode.Operand{Space: bytecode.Output, At: int32(row)}, g.operand(n))
		}
		f := &Formula{source: src}
		f.steps, f.program = g.finish()
		rows = len(results)
		return f, nil
	})
	if err == nil {
		rule.Rows, rule.Inputs = rows, []int{dim}
	}
	return rule, equalities, err
}

func compilePieces(pieces []Piece, dim int, generate func(src string) (*Formula, error)) (*bytecode.Program, error) {
	texts := make([]string, len(pieces))
	for i, p := range pieces {
		texts[i] = p.Text
	}
	var program *bytecode.Program
	f, err := generate(strings.Join(texts, "\n"))
	if err == nil {
		program, err = f.Compile(dim)
	}
	mistake, ok := errors.AsType[*Error](err)
	if !ok {
		return program, err
	}
	i := 0
	for ; mistake.Line > 1+strings.Count(texts[i], "\n"); i++ {
		mistake.Line -= 1 + strings.Count(texts[i], "\n")
	}
	mistake.source = texts[i]
	return nil, &PieceError{i, mistake}
}

// A comparison is one of a constraint's, with the name under which the difference of its sides is defined.
type comparison struct {
	name     string
	equality bool
}

// join defines the pieces. src is their texts, between line breaks.
func (r *resolver) join(src string, pieces []Piece) (comparisons []comparison) {
	from := 0
	r.rule, r.pieces = true, true
	for _, p := range pieces {
		statements := parseFrom(src[:from+len(p.Text)], from, p.Constraint)
		last := statements[len(statements)-1]
		statements = statements[:len(statements)-1]
		define := func(name string, value *expr) *expr {
			s := last
			s.target, s.value = &expr{kind: nameExpr, text: name, pos: from}, value
			statements = append(statements, s)
			return s.target
		}
		if !p.Constraint {
			define(p.Name, last.value)
		} else {
			define(p.Name, p.excess(last.value, func(difference *expr, equality bool) *expr {
				comparisons = append(comparisons, comparison{fmt.Sprint(p.Name, "_", len(comparisons)), equality})
				return define(comparisons[len(comparisons)-1].name, difference)
			}))
		}
		outer := r.scope
		if p.Coordinate > 0 {
			r.bind("_", r.coordinate(p.Coordinate-1))
		}
		for _, s := range statements {
			r.define(s)
		}
		if p.Coordinate > 0 {
			r.scope.outer = outer
		}
		from += len(p.Text) + 1
	}
	return comparisons
}

const wantComparison = "a constraint compares two values with <=, >= or =="

// excess turns comparisons into the amount by which they fail. named gives a difference a name, and returns that.
func (p Piece) excess(e *expr, named func(difference *expr, equality bool) *expr) *expr {
	apply := func(text string, a, b *expr) *expr { return operator(token{text: text, pos: e.pos}, a, b) }
	call := func(name string, args ...*expr) *expr {
		return &expr{kind: callExpr, text: name, args: args, pos: e.pos}
	}
	number := func(v float64) *expr { return &expr{kind: numberExpr, value: v, pos: e.pos} }
	var magnitude func(*expr) *expr
	magnitude = func(side *expr) *expr {
		if side.kind == operatorExpr && len(side.args) == 2 && (side.text == "+" || side.text == "-") {
			return apply("+", magnitude(side.args[0]), magnitude(side.args[1]))
		}
		return call("abs", side)
	}
	forgiving := func(failure *expr) *expr {
		if p.Rounding == 0 {
			return failure
		}
		// An infinite side must not excuse an infinite failure.
		size := call("min", apply("+", magnitude(e.args[0]), magnitude(e.args[1])), number(math.MaxFloat64))
		return call("if", apply("<=", failure, apply("*", number(p.Rounding), size)), call("min", failure, number(0)), failure)
	}
	if e.kind == operatorExpr {
		switch e.text {
		case "<=":
			return forgiving(named(apply("-", e.args[0], e.args[1]), false))
		case ">=":
			return forgiving(named(apply("-", e.args[1], e.args[0]), false))
		case "==":
			return forgiving(apply("-", call("abs", named(apply("-", e.args[0], e.args[1]), true)), number(p.Slack)))
		case "and":
			return call("max", p.excess(e.args[0], named), p.excess(e.args[1], named))
		case "<", ">":
			fail(e.pos, "write %s=, since a best point may lie on the limit", e.text)
		}
	}
	fail(e.pos, wantComparison)
	return nil
}
