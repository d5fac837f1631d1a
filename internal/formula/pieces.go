package formula

import (
	"errors"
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
	// much the worst of them fails, and at most 0 if all hold. An equality has Slack to spare.
	Constraint bool
	Slack      float64
}

// PieceError is an Error whose place is within one of the pieces.
type PieceError struct {
	Piece int
	Err   *Error
}

func (e *PieceError) Error() string { return e.Err.Error() }

// CompilePieces returns the program for the last piece's value. Any error is a *PieceError.
func CompilePieces(pieces []Piece, dim int) (*bytecode.Program, error) {
	texts := make([]string, len(pieces))
	for i, p := range pieces {
		texts[i] = p.Text
	}
	var program *bytecode.Program
	src := strings.Join(texts, "\n")
	f, err := build(src, nil, nil, func(r *resolver) *node { return r.join(src, pieces) })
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

// join returns the last piece's value. src is their texts, between line breaks.
func (r *resolver) join(src string, pieces []Piece) *node {
	from := 0
	r.rule, r.pieces = true, true
	for _, p := range pieces {
		statements := parseFrom(src[:from+len(p.Text)], from, p.Constraint)
		last := &statements[len(statements)-1]
		if last.target = (&expr{kind: nameExpr, text: p.Name, pos: from}); p.Constraint {
			last.value = excess(last.value, p.Slack)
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
	return r.name(&expr{text: r.scope.name, pos: len(src)})
}

const wantComparison = "a constraint compares two values with <=, >= or =="

// excess turns comparisons into the amount by which they fail.
func excess(e *expr, slack float64) *expr {
	minus := func(a, b *expr) *expr { return operator(token{text: "-", pos: e.pos}, a, b) }
	call := func(name string, args ...*expr) *expr {
		return &expr{kind: callExpr, text: name, args: args, pos: e.pos}
	}
	if e.kind == operatorExpr {
		switch e.text {
		case "<=":
			return minus(e.args[0], e.args[1])
		case ">=":
			return minus(e.args[1], e.args[0])
		case "==":
			return minus(call("abs", minus(e.args[0], e.args[1])), &expr{kind: numberExpr, value: slack, pos: e.pos})
		case "and":
			return call("max", excess(e.args[0], slack), excess(e.args[1], slack))
		case "<", ">":
			fail(e.pos, "write %s=, since a best point may lie on the limit", e.text)
		}
	}
	fail(e.pos, wantComparison)
	return nil
}
