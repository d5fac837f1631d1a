package formula

import "github.com/esgpu/esgpu/internal/bytecode"

// fuse returns an instruction that does op and an argument's operation in one
// pass, if there is one. Each keeps every rounding, so no bit changes.
func (g *generator) fuse(op bytecode.Op, args [3]*node) (bytecode.Op, [3]*node) {
	a, b := args[0], args[1]
	switch op {
	case bytecode.Mul:
		if g.squaredDifference(a, b) {
			return bytecode.SubSquare, a.args
		}
	case bytecode.Add:
		if fused, operands, ok := g.fuseAdd(a, b); ok {
			return fused, operands
		}
		if fused, operands, ok := g.fuseAdd(b, a); ok {
			return fused, operands
		}
	case bytecode.Sub:
		switch {
		case g.absorbs(a, bytecode.Neg) && g.absorbs(a.args[0], bytecode.Mul):
			return bytecode.NegMulSub, with(a.args[0], b)
		case g.absorbs(b, bytecode.Mul):
			return bytecode.SubMul, with(b, a)
		case g.absorbs(a, bytecode.Mul):
			return bytecode.MulSub, with(a, b)
		}
	default:
	}
	return op, args
}

func (g *generator) fuseAdd(term, other *node) (bytecode.Op, [3]*node, bool) {
	switch {
	case g.absorbs(term, bytecode.Mul) && g.squaredDifference(term.args[0], term.args[1]):
		return bytecode.SubSquareAdd, with(term.args[0], other), true
	case g.absorbs(term, bytecode.Mul):
		return bytecode.MulAdd, with(term, other), true
	case g.absorbs(term, bytecode.Add):
		return bytecode.AddAdd, with(term, other), true
	case g.absorbs(term, bytecode.Neg):
		op, args := g.fuse(bytecode.Sub, [3]*node{other, term.args[0]})
		return op, args, true
	}
	return 0, [3]*node{}, false
}

// absorbs reports whether n is an op that would otherwise take a pass for one user's sake.
func (g *generator) absorbs(n *node, op bytecode.Op) bool {
	return n.is(op) && n.varies && g.uses[n] == 1 && !g.isReady(n)
}

func (g *generator) squaredDifference(a, b *node) bool {
	return a == b && a.is(bytecode.Sub) && !g.isReady(a)
}

// with returns n's two arguments and a third.
func with(n, third *node) [3]*node { return [3]*node{n.args[0], n.args[1], third} }
