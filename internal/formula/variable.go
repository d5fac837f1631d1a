package formula

import (
	"cmp"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/suggest"
)

// A Variable is a piece that stands for coordinates of the point: one, or with Rows a vector, or with Columns too a matrix, row by row.
// The piece's Text turns an entry's coordinate "_" into its value, and knows the entry's bounds as "_lower" and "_upper".
type Variable struct {
	// First counts from 0.
	First, Rows, Columns int
	Lower, Upper         []float64
	// Whole lets the values serve as indices.
	Whole bool
	// Choices, unless nil, are the values that it may take, and Names what those are called, if anything.
	// As an index, a choice stands for its position among them.
	Choices []float64
	Names   []string
}

// vector is a Variable with Rows, whose entries are worked out where they are used.
type vector struct {
	*Variable
	value        *expr
	scope        *binding
	lower, upper *table
}

func (r *resolver) defineVariable(name *expr, v *Variable, value *expr) {
	r.requireNew(name)
	b := &binding{name: name.text, outer: r.scope}
	if v.Rows == 0 {
		b.value = r.entry(v, r.scope, value, r.coordinate(v.First), r.number(v.Lower[0]), r.number(v.Upper[0]))
	} else {
		b.table = &table{tensor: bytecode.Point, at: v.First, rows: v.Rows, columns: v.Columns}
		b.table.vector = &vector{Variable: v, value: value, scope: r.scope, lower: r.written(v.Lower, v.Columns), upper: r.written(v.Upper, v.Columns)}
	}
	r.scope = b
}

// written returns a table of some constants, with so many columns unless that is 0.
func (r *resolver) written(entries []float64, columns int) *table {
	t := &table{at: len(r.constants), rows: len(entries) / cmp.Or(columns, 1), columns: columns}
	r.constants = append(r.constants, entries...)
	return t
}

func (r *resolver) entry(v *Variable, scope *binding, value *expr, coordinate, lower, upper *node) *node {
	caller := r.scope
	r.scope = &binding{name: "_", value: coordinate, outer: &binding{name: "_lower", value: lower, outer: &binding{name: "_upper", value: upper, outer: scope}}}
	n := r.value(value)
	r.scope, r.unknowns[n] = caller, v
	return n
}

// at returns the value at static subscripts of any table.
func (r *resolver) at(t *table, subscripts []*node, pos int) *node {
	n := r.element(t, subscripts, pos)
	if t == nil || t.vector == nil {
		return n
	}
	bound := func(all []float64, written *table) *node {
		if slices.Min(all) == slices.Max(all) {
			return r.number(all[0])
		}
		return r.element(written, subscripts, pos)
	}
	v := t.vector
	return r.entry(v.Variable, v.scope, v.value, n, bound(v.Lower, v.lower), bound(v.Upper, v.upper))
}

// sides returns the values of a comparison's two sides. One may be the name of a choice, in quotes.
func (r *resolver) sides(e *expr) (left, right *node) {
	i := slices.IndexFunc(e.args, func(side *expr) bool { return side.kind == textExpr })
	if i < 0 || e.text != "==" && e.text != "!=" {
		return r.value(e.args[0]), r.value(e.args[1])
	}
	name, other := e.args[i], r.value(e.args[1-i])
	v := r.unknowns[other]
	if v == nil || v.Names == nil {
		fail(name.pos, "only a choice among names can be compared with text")
	}
	position := slices.Index(v.Names, name.text)
	if position < 0 {
		fail(name.pos, "%q is not one of the names%s", name.text, cmp.Or(suggest.Hint(name.text, v.Names), ", which are "+strings.Join(v.Names, ", ")))
	}
	return other, r.number(v.Choices[position])
}
