package formula

import (
	"cmp"
	"errors"
	"math"
	"strings"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// Piece is a part of a formula that is written in several places. Its Text is any definitions
// and then a value, which later pieces know as Name. In pieces x, x1, n and t are ordinary names, and e may be redefined.
type Piece struct {
	Name, Text string
	Variable   *Variable
	// Entries, unless nil, take the place of Text. They are a list or, with Columns, a matrix row by row.
	Entries []float64
	Columns int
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
		r.join(src, pieces)
		for _, name := range names {
			results = append(results, r.name(&expr{text: name, pos: len(src)}))
		}
		for _, c := range r.comparisons {
			results, equalities = append(results, c.difference), append(equalities, c.equality)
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

// Evaluate returns the value of the last of some pieces that have no Variable, or its entries if it names a table.
func Evaluate(pieces []Piece) (values []float64, err error) {
	last := len(pieces) - 1
	program, err := compilePieces(pieces, 1, func(src string) (*Formula, error) {
		return build(src, nil, nil, func(r *resolver) *node {
			from := r.join(src, pieces[:last])
			if b := r.scope.find(strings.TrimSpace(pieces[last].Text)); b != nil && b.table != nil {
				values = r.constants[b.table.at:][:b.table.rows*cmp.Or(b.table.columns, 1)]
				return r.number(0)
			}
			return r.formula(parseFrom(src, from, &pieces[last]))
		})
	})
	if err == nil && values == nil {
		values = []float64{program.Eval([]float64{0}, 0, func(bytecode.Op, uint32) float64 { return math.NaN() })}
	}
	return values, err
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

// join defines some pieces, and returns where the next would begin. src is their texts, between line breaks.
func (r *resolver) join(src string, pieces []Piece) (from int) {
	r.rule, r.pieces = true, true
	r.unknowns, r.found, r.choices = map[*node]*Variable{}, map[*node]*node{}, map[*Variable]*table{}
	for i := range pieces {
		p := &pieces[i]
		r.definePiece(p, src[:from+len(p.Text)], from)
		from += len(p.Text) + 1
	}
	return from
}

func (r *resolver) definePiece(p *Piece, src string, from int) {
	name := &expr{kind: nameExpr, text: p.Name, pos: from}
	if p.Entries != nil {
		r.requireNew(name)
		r.scope = &binding{name: p.Name, table: r.written(p.Entries, p.Columns), outer: r.scope}
		return
	}
	statements := parseFrom(src, from, p)
	for _, s := range statements[:len(statements)-1] {
		r.define(s)
	}
	switch value := statements[len(statements)-1].value; {
	case p.Variable != nil:
		r.defineVariable(name, p.Variable, value)
	case p.Constraint:
		r.bind(p.Name, r.excess(p, value)).value.guarded = false
	default:
		r.define(statement{name, value})
	}
}
