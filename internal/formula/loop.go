package formula

import (
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// loop accumulates reduction n in dst.
func (g *generator) loop(n *node, dst bytecode.Operand) {
	g.repeat(n.args[0], n.args[1], n.pos, neverEmpty(n.args[0]),
		func([]*node) { g.emit(bytecode.Copy, dst, g.constant(identity(n.op))) },
		func(index bytecode.Operand) { g.accumulate(n, index, dst) })
}

// repeat generates a loop over counter whose passes need the value body. entered says
// that it is sure to have one. before is given the parts of body that were computed ahead.
func (g *generator) repeat(counter, body *node, pos int, entered bool, before func(invariant []*node), pass func(index bytecode.Operand)) {
	from, to := g.limit(counter.args[0], pos), g.limit(counter.args[1], pos)
	h := hoister{generator: g, counter: counter, seen: map[visit]bool{}}
	h.search(body, entered, true)
	totals := make([]bytecode.Operand, len(h.running))
	for i, inner := range h.running {
		totals[i] = g.register(inner)
		g.emit(bytecode.Copy, totals[i], g.constant(identity(inner.op)))
	}
	before(h.invariant)

	index := g.register(counter)
	head := g.add(step{Instr: bytecode.Instr{Op: bytecode.Loop, Dst: index, A: from, B: to}, pos: pos})
	g.scoped(func() {
		g.remember(counter, index)
		for i, inner := range h.running {
			g.scoped(func() { g.accumulate(inner, index, totals[i]) })
			g.remember(inner, totals[i])
		}
		pass(index)
	})
	g.add(step{Instr: bytecode.Instr{Op: bytecode.Next, Dst: index, B: to, Jump: int32(head + 1)}})
	g.land(head)
}

func (g *generator) limit(n *node, pos int) bytecode.Operand {
	o := g.operand(n)
	g.add(step{bound: &bound{kind: rangeBound, base: o, pos: pos}})
	return o
}

// accumulate takes reduction n's term at index into total.
func (g *generator) accumulate(n *node, index, total bytecode.Operand) {
	sofar := &node{}
	g.remember(sofar, total)
	g.remember(n.args[0], index)
	g.draw(n.blocks[0])
	g.compute(n.op, total, [3]*node{sofar, n.args[1]})
}

func identity(op bytecode.Op) float64 {
	switch op {
	case bytecode.Mul:
		return 1
	case bytecode.Min:
		return math.Inf(1)
	case bytecode.Max:
		return math.Inf(-1)
	default:
		return 0
	}
}

func neverEmpty(counter *node) bool {
	from, known := counter.args[0].constant()
	if to, ok := counter.args[1].constant(); ok {
		return known && from <= to
	}
	return known && from <= 1 && isCoordinate(counter.args[1])
}

// hoister computes ahead of a loop what does not change in it, and finds the
// reductions inside that gain just one term on each pass.
type hoister struct {
	*generator
	counter            *node
	invariant, running []*node
	seen               map[visit]bool
}

type visit struct {
	node      *node
	everyPass bool
}

// search looks at n, which the loop may reach on everyPass. entered says that
// the loop is sure to have a pass.
func (h *hoister) search(n *node, entered, everyPass bool) {
	if n == nil || h.seen[visit{n, everyPass}] {
		return
	}
	h.spend(1)
	h.seen[visit{n, everyPass}] = true
	if h.isReady(n) || h.computable(n, nil) && (!n.guarded || entered && everyPass) {
		h.operand(n)
		h.invariant = append(h.invariant, n)
		return
	}
	runs := h.runs(n) && (!n.guarded || everyPass)
	for i, a := range n.args {
		conditional := i > 0 && (n.kind == branchNode || n.kind == reductionNode && !runs && !neverEmpty(n.args[0]))
		h.search(a, entered, everyPass && !conditional)
	}
	if runs && !slices.Contains(h.running, n) {
		h.running = append(h.running, n)
	}
}

// computable reports whether every counter that n depends on, bar one, has a value here.
func (h *hoister) computable(n, except *node) bool {
	return !slices.ContainsFunc(n.free, func(c *node) bool { return c != except && !h.isReady(c) })
}

// runs reports whether n reduces from the loop's start up to its counter, over
// terms that are the same on every pass.
func (h *hoister) runs(n *node) bool {
	if n.kind != reductionNode || len(n.blocks[0]) > 0 {
		return false
	}
	inner := n.args[0]
	return inner.args[0] == h.counter.args[0] && inner.args[1] == h.counter && h.computable(n.args[1], inner)
}
