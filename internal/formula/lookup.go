package formula

import (
	"cmp"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/bytecode"
)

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
