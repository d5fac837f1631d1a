package formula

import (
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/bytecode"
)

type nodeKind uint8

const (
	constantNode   nodeKind = iota // bits
	dimensionNode                  // n
	parameterNode                  // the constant in slot bits, whose value comes with the dimension
	generationNode                 // t
	individualNode                 // a rule's individual
	counterNode                    // the index of a reduction, which runs from args[0] to args[1]
	noiseNode                      // op
	arithmeticNode                 // op(args)
	addressNode                    // op(args), into an index register
	elementNode                    // x or table at subscripts args[0] and args[1], found through address args[2]
	branchNode                     // args[1] if args[0], else args[2]; only one is evaluated
	reductionNode                  // op over counter args[0] of args[1]
	arrayNode                      // stores args[1] in element args[2], for each value of counter args[0]
)

// shape is all that decides a node's value. Equal shapes share one node.
type shape struct {
	kind  nodeKind
	op    bytecode.Op
	args  [3]*node
	bits  uint64
	table *table // nil for x
	// serial tells apart nodes that only look alike: counters, and whatever draws noise.
	serial int
}

type node struct {
	shape
	pos int
	// free lists the counters that the value depends on.
	free []*node
	// varies and timed say that it depends on the point or noise, and on t.
	varies, timed bool
	// guarded says that it has a subscript that may be valid only where it
	// stands, so it must not be computed where it might not have been reached.
	guarded bool
	// blocks are a reduction's or an array's body, or a branch's two sides.
	blocks [2]block
}

// block lists what draws noise, or fills an array, in one stretch of straight code. Each is
// computed there exactly once, in the order written, however often it is used.
type block []*node

// A table is written in the formula, or is a vector that it defines, or else is an input.
type table struct {
	at            int // position in the program's constants
	rows, columns int // columns is 0 in a table of one dimension

	// An input has its length in a constant slot. It is a tensor, or else constants from start on.
	length int
	tensor bytecode.Space
	start  *node
	// A matrix is an input with rows of n columns, and its length counts those rows.
	matrix bool

	// array numbers a defined vector, whose tensor is bytecode.Array.
	array int
	// vector is set for a problem file's variables, which are the point's coordinates from at on.
	vector *vector
}

// likePoint reports whether t, which is nil for x, has an entry for each coordinate.
func (t *table) likePoint() bool { return t == nil || t.tensor == bytecode.Array }

// varies reports whether t, which is nil for x, differs from point to point.
func (t *table) varies() bool { return t == nil || t.tensor != bytecode.None }

func (n *node) constant() (float64, bool) {
	return math.Float64frombits(n.bits), n.kind == constantNode
}

func (n *node) is(op bytecode.Op) bool { return n.kind == arithmeticNode && n.op == op }

// static reports whether the value is known once the dimension is.
func (n *node) static() bool { return !n.varies && !n.timed }

func (n *node) dependOn(counters []*node) {
	for _, c := range counters {
		if !slices.Contains(n.free, c) {
			n.free = append(n.free, c)
		}
	}
}

type graph struct{ nodes map[shape]*node }

func (g graph) intern(s shape, pos int) *node {
	if n, ok := g.nodes[s]; ok {
		return n
	}
	n := &node{shape: s, pos: pos, timed: s.kind == generationNode}
	n.varies = s.kind == noiseNode || s.kind == individualNode || s.kind == elementNode && s.table.varies()
	for _, a := range s.args {
		if a != nil {
			n.dependOn(a.free)
			n.varies, n.timed, n.guarded = n.varies || a.varies, n.timed || a.timed, n.guarded || a.guarded
		}
	}
	g.nodes[s] = n
	return n
}

// unique returns a node that is shared with no other.
func (g graph) unique(s shape, pos int) *node {
	s.serial = len(g.nodes) + 1
	return g.intern(s, pos)
}

func (g graph) number(v float64) *node {
	if math.IsNaN(v) {
		v = math.NaN() // processors differ in the NaN that they produce
	}
	return g.intern(shape{kind: constantNode, bits: math.Float64bits(v)}, 0)
}

func (g graph) slot(at int) *node { return g.intern(shape{kind: parameterNode, bits: uint64(at)}, 0) }

func (g graph) counterOver(from, to *node, pos int) *node {
	n := g.unique(shape{kind: counterNode, args: [3]*node{from, to}}, pos)
	n.free = []*node{n} // what the range depends on is the loop's concern
	return n
}

// apply returns op(args), folded by the very function that a run would call.
func (g graph) apply(op bytecode.Op, args ...*node) *node {
	s, folds := shape{kind: arithmeticNode, op: op}, true
	var values [3]float64
	for i, a := range args {
		v, ok := a.constant()
		s.args[i], values[i], folds = a, v, folds && ok
	}
	if folds {
		return g.number(bytecode.Functions[op].Apply(values[0], values[1], values[2]))
	}
	return g.intern(s, 0)
}

func (g graph) power(base, exponent *node) *node {
	const maxMultiplied = 16
	k, ok := exponent.constant()
	switch {
	case ok && k == 0.5:
		return g.apply(bytecode.Sqrt, base)
	case !ok || !whole(k) || math.Abs(k) > maxMultiplied:
		return g.apply(bytecode.Pow, base, exponent)
	case k < 0:
		return g.apply(bytecode.Div, g.number(1), g.multiplied(base, int(-k)))
	}
	return g.multiplied(base, int(k))
}

func (g graph) multiplied(base *node, k int) *node {
	switch {
	case k == 0:
		return g.number(1)
	case k == 1:
		return base
	case k%2 == 1:
		return g.apply(bytecode.Mul, g.multiplied(base, k-1), base)
	}
	half := g.multiplied(base, k/2)
	return g.apply(bytecode.Mul, half, half)
}

// truth returns 1 where n is not 0, and 0 elsewhere.
func (g graph) truth(n *node) *node {
	if n.is(bytecode.Less) || n.is(bytecode.LessEqual) || n.is(bytecode.Equal) || n.is(bytecode.NotEqual) {
		return n
	}
	return g.apply(bytecode.NotEqual, n, g.number(0))
}

// whole reports whether v is a whole number of a size that an index can have.
func whole(v float64) bool { return v == math.Trunc(v) && math.Abs(v) <= maxIndex }
