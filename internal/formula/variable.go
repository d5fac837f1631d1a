package formula

import (
	"cmp"
	"math"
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

// lookUp is at, for subscripts that may depend on whole-number variables. Control flow cannot depend
// on the point, so it goes through the entries that such a subscript can reach, and keeps the one that it names.
func (r *resolver) lookUp(t *table, e *expr, subscripts []*node) *node {
	i := slices.IndexFunc(subscripts, func(n *node) bool { return !n.static() })
	if i < 0 {
		return r.at(t, subscripts, e.pos)
	}
	index, size, pos := subscripts[i], []int{t.rows, t.columns}[i], e.args[i].pos
	reach, choice := r.spanOf(index, map[*node]span{}), r.unknowns[index]
	if choice != nil && choice.Choices != nil {
		if reach = (span{1, float64(len(choice.Choices)), true}); len(choice.Choices) != size {
			fail(pos, "a choice stands here for its position among its %d values, but %s has %d entries", len(choice.Choices), e.text, size)
		}
	}
	switch {
	case !reach.whole:
		fail(pos, "an index that depends on variables must be a choice, or be made of integer variables and whole numbers")
	case !(reach.low >= 1):
		fail(pos, "the index can reach %v, but indices start at 1", reach.low)
	case !(reach.high <= float64(size)):
		fail(pos, "the index can reach %v, but %s ends at %d", reach.high, e.text, size)
	}
	counter := r.counterOver(r.number(reach.low), r.number(reach.high), pos)
	wanted, rest := counter, slices.Clone(subscripts)
	if rest[i] = counter; choice != nil && choice.Choices != nil {
		if r.choices[choice] == nil {
			r.choices[choice] = r.written(choice.Choices, 0)
		}
		wanted = r.element(r.choices[choice], []*node{counter}, pos)
	}
	entry := r.lookUp(t, e, rest)
	n := r.reduce(bytecode.Add, counter, r.apply(bytecode.Select, r.apply(bytecode.Equal, index, wanted), entry, r.number(0)), pos)
	r.found[n], r.unknowns[n] = entry, r.unknowns[entry]
	return n
}

// A span bounds the values that a node can have.
type span struct {
	low, high float64
	whole     bool
}

func spanning(values ...float64) span {
	return span{slices.Min(values), slices.Max(values), !slices.ContainsFunc(values, func(v float64) bool { return v != math.Floor(v) })}
}

func (r *resolver) spanOf(n *node, known map[*node]span) (s span) {
	if s, ok := known[n]; ok {
		return s
	}
	defer func() { known[n] = s }()
	anything := span{math.Inf(-1), math.Inf(1), false}
	arg := func(i int) span { return r.spanOf(n.args[i], known) }
	switch v := r.unknowns[n]; {
	case v != nil:
		return span{slices.Min(v.Lower), slices.Max(v.Upper), v.Whole}
	case n.kind == constantNode:
		value, _ := n.constant()
		return spanning(value)
	case n.kind == counterNode:
		return span{arg(0).low, arg(1).high, true}
	case n.kind == elementNode && !n.table.varies() && n.table.rows > 0:
		return spanning(r.constants[n.table.at:][:n.table.rows*cmp.Or(n.table.columns, 1)]...)
	case r.found[n] != nil:
		return r.spanOf(r.found[n], known)
	case n.kind == branchNode || n.is(bytecode.Select):
		return span{min(arg(1).low, arg(2).low), max(arg(1).high, arg(2).high), arg(1).whole && arg(2).whole}
	case n.kind != arithmeticNode:
		return anything
	}
	// These take their extremes at the corners.
	corners := func(b span) span {
		a, apply := arg(0), bytecode.Functions[n.op].Apply
		s := spanning(apply(a.low, b.low, 0), apply(a.low, b.high, 0), apply(a.high, b.low, 0), apply(a.high, b.high, 0))
		s.whole = a.whole && b.whole
		return s
	}
	switch n.op {
	case bytecode.Add, bytecode.Sub, bytecode.Mul, bytecode.Min, bytecode.Max:
		return corners(arg(1))
	case bytecode.Neg:
		return corners(spanning(0))
	case bytecode.Floor, bytecode.Ceil, bytecode.Round:
		s = corners(spanning(0))
		return span{s.low, s.high, true}
	case bytecode.Abs:
		return span{0, max(-arg(0).low, arg(0).high), arg(0).whole}
	case bytecode.Less, bytecode.LessEqual, bytecode.Equal, bytecode.NotEqual:
		return spanning(0, 1)
	case bytecode.Mod:
		if arg(1).low > 0 && arg(0).whole && arg(1).whole {
			return span{0, arg(1).high - 1, true}
		}
	default:
	}
	return anything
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

// extent returns the entries along an axis, from 0, of a named table or vector.
func (r *resolver) extent(name string, axis int) int {
	if b := r.scope.find(name); b != nil && b.table != nil && axis < 2 {
		return []int{b.table.rows, b.table.columns}[axis]
	}
	return 0
}

// size resolves size(a), and size(a, 2) for the columns of a matrix.
func (r *resolver) size(e *expr) *node {
	extent := 0
	if len(e.args) == 1 && e.args[0].kind == nameExpr {
		extent = r.extent(e.args[0].text, 0)
	} else if len(e.args) == 2 && e.args[0].kind == nameExpr && e.args[1].kind == numberExpr && (e.args[1].value == 1 || e.args[1].value == 2) {
		extent = r.extent(e.args[0].text, int(e.args[1].value)-1)
	}
	if extent == 0 {
		fail(e.pos, "write size(a) for the entries of a vector or the rows of a matrix, and size(a, 2) for its columns")
	}
	return r.number(float64(extent))
}

// impliedEnd returns the size of all that a reduction's index subscripts by itself. It is 0 if there is nothing such, or several sizes.
func (r *resolver) impliedEnd(e *expr) int {
	sizes := map[int]bool{}
	var search func(*expr)
	search = func(part *expr) {
		for axis, arg := range part.args {
			if part.kind == subscriptExpr && arg.kind == nameExpr && arg.text == e.args[0].text {
				sizes[r.extent(part.text, axis)] = true
			}
			search(arg)
		}
	}
	search(e.args[len(e.args)-1])
	for size := range sizes {
		if len(sizes) == 1 {
			return size
		}
	}
	return 0
}
