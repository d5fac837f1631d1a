package formula

import (
	"cmp"

	"github.com/esgpu/esgpu/internal/bytecode"
)

func (r *resolver) table(e *expr) *table {
	t := &table{at: len(r.constants), rows: len(e.args)}
	if len(e.args) == 0 || e.args[0].kind != listExpr {
		r.row(e)
		return t
	}
	t.columns = len(e.args[0].args)
	for _, row := range e.args {
		if row.kind != listExpr || len(row.args) != t.columns {
			fail(row.pos, "every row must be a list as long as the first, which has %d", t.columns)
		}
		r.row(row)
	}
	return t
}

func (r *resolver) row(e *expr) {
	if len(e.args) == 0 {
		fail(e.pos, "a table cannot be empty")
	}
	for _, entry := range e.args {
		if entry.kind == listExpr {
			fail(entry.pos, "a table is a list of numbers, or a list of such lists")
		}
		v, ok := r.value(entry).constant()
		if !ok {
			fail(entry.pos, "a table's entries must be constants")
		}
		r.constants = append(r.constants, v)
	}
}

func (r *resolver) subscript(e *expr) *node {
	var t *table
	if e.text != "x" || r.rule {
		b := r.scope.find(e.text)
		if b == nil && !r.reserved(e.text) {
			r.unknown(e)
		}
		if b == nil || b.table == nil {
			fail(e.pos, "%s is not a table, so it takes no [ ]", e.text)
		}
		t = b.table
	}
	switch twoWay := t != nil && (t.columns > 0 || t.matrix); {
	case twoWay && len(e.args) != 2:
		fail(e.pos, "%s takes two indices, as in %[1]s[i, j]", e.text)
	case !twoWay && len(e.args) != 1:
		fail(e.pos, "%s takes one index, as in %[1]s[i]", e.text)
	}
	subscripts := make([]*node, len(e.args))
	for i, arg := range e.args {
		if r.pieces {
			subscripts[i] = r.value(arg)
		} else {
			subscripts[i] = r.index(arg)
		}
	}
	return r.lookUp(t, e, subscripts)
}

func (r *resolver) index(e *expr) *node {
	n := r.value(e)
	if !n.static() && r.pieces {
		fail(e.pos, "a range cannot depend on a variable or on noise")
	} else if !n.static() {
		fail(e.pos, "an index cannot depend on x, t or noise")
	}
	return n
}

func (r *resolver) element(t *table, subscripts []*node, pos int) *node {
	if k, ok := subscripts[0].constant(); ok && t.likePoint() {
		r.noteCoordinate(k, pos)
	}
	s := shape{kind: elementNode, table: t}
	copy(s.args[:], subscripts)
	last, _ := split(subscripts[len(subscripts)-1])
	row, _ := split(subscripts[0])
	switch {
	case t != nil && t.matrix:
		s.args[2] = r.offset(last, r.number(1), r.offset(subscripts[0], r.dimension(), t.start))
	case len(subscripts) == 2 && row != nil:
		s.args[2] = r.offset(row, r.number(float64(t.columns)), last)
	case t != nil && t.start != nil:
		s.args[2] = r.offset(last, r.number(1), t.start)
	case t != nil && t.array > 0:
		s.args[2] = r.offset(r.number(float64(t.array)), r.dimension(), last)
	case last == nil || last.kind == counterNode:
		s.args[2] = last
	default:
		s.args[2] = r.intern(shape{kind: addressNode, op: bytecode.ToIndex, args: [3]*node{last}}, pos)
	}
	n := r.intern(s, pos)
	n.guarded = n.guarded || !t.varies() || t != nil && t.vector != nil || !isCoordinate(subscripts[0])
	return n
}

// coordinate returns coordinate i of the point, counted from 0.
func (r *resolver) coordinate(i int) *node {
	return r.element(nil, []*node{r.number(float64(i + 1))}, 0)
}

// offset returns the address a×b + c, in which nil stands for 0.
func (r *resolver) offset(a, b, c *node) *node {
	zero := r.number(0)
	return r.intern(shape{kind: addressNode, op: bytecode.Offset, args: [3]*node{cmp.Or(a, zero), b, cmp.Or(c, zero)}}, 0)
}

func (r *resolver) noteCoordinate(k float64, pos int) {
	switch {
	case k < 1:
		fail(pos, "there is no coordinate %v: indices start at 1", k)
	case !whole(k):
		fail(pos, "there is no coordinate %v: an index is a whole number up to %d", k, maxIndex)
	case int(k) > r.dim:
		r.dim, r.dimPos = int(k), pos
	}
}

// split returns a subscript as base + shift, so that the shift can go into an
// operand and cost nothing. The base of a whole constant is nil.
func split(n *node) (base *node, shift int) {
	// Times a table's row length, a larger shift might not fit an operand.
	const maxShift = 1 << 14
	small := func(n *node) (int, bool) {
		v, ok := n.constant()
		return int(v), ok && whole(v) && -maxShift <= v && v <= maxShift
	}
	if k, ok := small(n); ok {
		return nil, k
	}
	if !n.is(bytecode.Add) && !n.is(bytecode.Sub) {
		return n, 0
	}
	if k, ok := small(n.args[1]); ok {
		if n.op == bytecode.Sub {
			k = -k
		}
		return n.args[0], k
	}
	if k, ok := small(n.args[0]); ok && n.op == bytecode.Add {
		return n.args[1], k
	}
	return n, 0
}

// isCoordinate reports whether a subscript is sure to lie in 1..n.
func isCoordinate(n *node) bool {
	if n.kind != counterNode {
		return n.kind == constantNode || n.kind == dimensionNode
	}
	from, known := n.args[0].constant()
	to, shift := split(n.args[1])
	return known && from >= 1 && to != nil && shift <= 0 && to.kind != constantNode && isCoordinate(to)
}
