package formula

import (
	"slices"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// extreme is a reduction if its first argument is a name with no meaning yet.
func (r *resolver) extreme(op bytecode.Op, e *expr) *node {
	if len(e.args) < 2 {
		fail(e.pos, "%s takes two or more values, or an index and a value, as in %[1]s(i, x[i])", e.text)
	}
	first := e.args[0]
	fresh := first.kind == nameExpr && !r.reserved(first.text) && !r.predefined(first.text) && r.scope.find(first.text) == nil
	if fresh && (len(e.args) == 2 || len(e.args) == 4) {
		return r.reduction(op, e)
	}
	n := r.value(first)
	for _, arg := range e.args[1:] {
		n = r.apply(op, n, r.value(arg))
	}
	return n
}

func (r *resolver) reduction(op bytecode.Op, e *expr) *node {
	if len(e.args) != 2 && len(e.args) != 4 || e.args[0].kind != nameExpr {
		fail(e.pos, "write %s(i, value) for i from 1 to n, or %[1]s(i, from, to, value)", e.text)
	}
	if r.pieces && len(e.args) == 2 && r.impliedEnd(e) == 0 && (op == bytecode.Min || op == bytecode.Max) {
		r.unknown(e.args[0])
	}
	if len(r.counters) == maxLoops {
		fail(e.pos, "reductions are nested more than %d deep", maxLoops)
	}
	r.requireNew(e.args[0])
	counter := r.counter(e)
	index := &binding{name: e.args[0].text, value: counter}
	body, inBody := r.over(index, e.args[len(e.args)-1])
	if !index.used && (op == bytecode.Min || op == bytecode.Max) {
		r.unknown(e.args[0]) // max(typo, 0) must not pass for a reduction
	}
	n := r.reduce(op, counter, body, e.pos)
	if n.blocks[0] = inBody; len(inBody) > 0 {
		r.pin(n)
	}
	return n
}

func (r *resolver) reduce(op bytecode.Op, counter, body *node, pos int) *node {
	n := r.intern(shape{kind: reductionNode, op: op, args: [3]*node{counter, body}}, pos)
	n.free = slices.DeleteFunc(n.free, func(c *node) bool { return c == counter })
	n.dependOn(counter.args[0].free)
	n.dependOn(counter.args[1].free)
	return n
}

// over resolves the body of a loop, in which index names the counter.
func (r *resolver) over(index *binding, body *expr) (*node, block) {
	index.outer = r.scope
	r.scope, r.counters = index, append(r.counters, index.value)
	n, inBody := r.enclose(func() *node { return r.value(body) })
	r.scope, r.counters = index.outer, r.counters[:len(r.counters)-1]
	return n, inBody
}

func (r *resolver) counter(e *expr) *node {
	if len(e.args) == 2 && r.pieces {
		end := r.impliedEnd(e)
		if end == 0 {
			fail(e.pos, "give the range, as in %s(i, 1, 3, value); it can be left out only if the index subscripts vectors of one size", e.text)
		}
		return r.counterOver(r.number(1), r.number(float64(end)), e.pos)
	}
	if len(e.args) == 2 {
		return r.counterOver(r.number(1), r.dimension(), e.pos)
	}
	return r.counterOver(r.index(e.args[1]), r.index(e.args[2]), e.pos)
}
