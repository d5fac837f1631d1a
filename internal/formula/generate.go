package formula

import (
	"math"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// dimensionSlot is the constant that holds n.
const dimensionSlot = 0

// step is an instruction or, if bound is set, a check that only the dry run makes.
type step struct {
	bytecode.Instr
	bound *bound
	pos   int // of a Loop in the source
}

type generator struct {
	program bytecode.Program
	steps   []step
	slots   map[uint64]int32
	uses    map[*node]int
	// ready holds the values computed on every path to the current step, and
	// history the order in which they were, so that a scope can forget its own.
	ready   map[*node]bytecode.Operand
	history []*node
	effort  int
}

func newGenerator(result *node, constants []float64) *generator {
	g := &generator{
		program: bytecode.Program{Constants: constants, Indices: 1},
		slots:   map[uint64]int32{},
		uses:    map[*node]int{},
		ready:   map[*node]bytecode.Operand{},
	}
	g.countUses(result)
	return g
}

func (g *generator) finish() ([]step, bytecode.Program) {
	g.program.Code = instructions(g.steps)
	allocateVectors(&g.program)
	return g.steps, g.program
}

// instructions drops the checks.
func instructions(steps []step) []bytecode.Instr {
	var code []bytecode.Instr
	moved := make([]int32, len(steps)+1)
	for i, s := range steps {
		if s.bound == nil {
			code = append(code, s.Instr)
		}
		moved[i+1] = int32(len(code))
	}
	for i := range code {
		code[i].Jump = moved[code[i].Jump]
	}
	return code
}

func (g *generator) countUses(n *node) {
	if g.uses[n]++; g.uses[n] > 1 {
		return
	}
	for _, a := range n.args {
		if a != nil {
			g.countUses(a)
		}
	}
}

// spend bounds the compiler's own work, which branches can double at each level.
func (g *generator) spend(amount int) {
	const maxEffort = 25 * maxTerms
	if g.effort += amount; g.effort > maxEffort {
		fail(0, "the formula is too large to compile")
	}
}

func (g *generator) add(s step) int {
	const cost = 10 // a step takes memory as well as time
	g.spend(cost)
	g.steps = append(g.steps, s)
	return len(g.steps) - 1
}

func (g *generator) emit(op bytecode.Op, dst bytecode.Operand, args ...bytecode.Operand) int {
	var a [3]bytecode.Operand
	copy(a[:], args)
	return g.add(step{Instr: bytecode.Instr{Op: op, Dst: dst, A: a[0], B: a[1], C: a[2]}})
}

// land makes an earlier step jump to the next one added.
func (g *generator) land(jump int) { g.steps[jump].Jump = int32(len(g.steps)) }

func (g *generator) constant(v float64) bytecode.Operand {
	at, ok := g.slots[math.Float64bits(v)]
	if !ok {
		at = int32(len(g.program.Constants))
		g.slots[math.Float64bits(v)] = at
		g.program.Constants = append(g.program.Constants, v)
	}
	return bytecode.Operand{Space: bytecode.Constant, At: at}
}

// register returns a new register for n. allocateVectors later shares them out.
func (g *generator) register(n *node) bytecode.Operand {
	space, count := bytecode.Scalar, &g.program.Scalars
	if n.kind == counterNode || n.kind == addressNode {
		space, count = bytecode.Index, &g.program.Indices
	} else if n.varies {
		space, count = bytecode.Vector, &g.program.Vectors
	}
	*count++
	return bytecode.Operand{Space: space, At: int32(*count - 1)}
}

func (g *generator) isReady(n *node) bool {
	_, ok := g.ready[n]
	return ok
}

func (g *generator) remember(n *node, o bytecode.Operand) {
	g.ready[n], g.history = o, append(g.history, n)
}

// scoped generates code that may run any number of times, or not at all.
func (g *generator) scoped(generate func()) {
	mark := len(g.history)
	generate()
	for _, n := range g.history[mark:] {
		delete(g.ready, n)
	}
	g.history = g.history[:mark]
}

func (g *generator) draw(b block) {
	for _, n := range b {
		g.operand(n)
	}
}

// operand returns where n's value is, computing it first if need be.
func (g *generator) operand(n *node) bytecode.Operand {
	o, ok := g.ready[n]
	if ok {
		return o
	}
	switch n.kind {
	case constantNode:
		return g.constant(math.Float64frombits(n.bits))
	case dimensionNode:
		return bytecode.Operand{Space: bytecode.Constant, At: dimensionSlot}
	case parameterNode:
		return bytecode.Operand{Space: bytecode.Constant, At: int32(n.bits)}
	case generationNode:
		return bytecode.Operand{Space: bytecode.Generation}
	case individualNode:
		o = bytecode.Operand{Space: bytecode.Individual}
	case elementNode:
		o = g.element(n)
	case arrayNode:
		g.fill(n)
	default:
		o = g.register(n)
		g.store(n, o)
	}
	g.remember(n, o)
	return o
}

// store puts n's value in dst.
func (g *generator) store(n *node, dst bytecode.Operand) {
	switch {
	case g.isReady(n) || n.varies != dst.Varies():
		g.emit(bytecode.Copy, dst, g.operand(n))
	case n.kind == arithmeticNode || n.kind == addressNode || n.kind == noiseNode:
		g.compute(n.op, dst, n.args)
	case n.kind == branchNode:
		g.branch(n, dst)
	case n.kind == reductionNode && dst.Space <= bytecode.Vector: // a row is slower, and the terms may read it
		g.loop(n, dst)
	default:
		g.emit(bytecode.Copy, dst, g.operand(n))
	}
}

func (g *generator) compute(op bytecode.Op, dst bytecode.Operand, args [3]*node) {
	op, args = g.fuse(op, args)
	var operands [3]bytecode.Operand
	for i, a := range args {
		if a != nil {
			operands[i] = g.operand(a)
		}
	}
	g.emit(op, dst, operands[:]...)
}

func (g *generator) branch(n *node, dst bytecode.Operand) {
	side := func(i int) {
		g.scoped(func() {
			g.draw(n.blocks[i])
			g.store(n.args[1+i], dst)
		})
	}
	test := g.emit(bytecode.Unless, bytecode.Operand{}, g.operand(n.args[0]))
	side(0)
	skip := g.emit(bytecode.Goto, bytecode.Operand{})
	g.land(test)
	side(1)
	g.land(skip)
}

func (g *generator) element(n *node) bytecode.Operand {
	o, t := bytecode.Operand{Space: bytecode.Point}, n.table
	switch {
	case t.likePoint():
		o.At = g.subscript(n.args[0], bound{kind: coordinateBound, pos: n.pos})
	case t.matrix:
		g.subscript(n.args[0], bound{kind: inputBound, size: t.length, pos: n.pos})
		o.At = g.subscript(n.args[1], bound{kind: coordinateBound, pos: n.pos})
	case t.length > 0:
		o.At = g.subscript(n.args[0], bound{kind: inputBound, size: t.length, pos: n.pos})
	case t.columns == 0:
		o.At = g.subscript(n.args[0], bound{kind: tableBound, size: t.rows, pos: n.pos})
	default:
		o.At = g.subscript(n.args[0], bound{kind: tableBound, size: t.rows, pos: n.pos})*int32(t.columns) +
			g.subscript(n.args[1], bound{kind: tableBound, size: t.columns, pos: n.pos})
	}
	if !t.varies() {
		o.Space, o.At = bytecode.Constant, o.At+int32(t.at)
	} else if t != nil {
		o.Space, o.At = t.tensor, o.At+int32(t.at)
	}
	if address := n.args[2]; address != nil {
		o.Via = g.operand(address).At
	}
	return o
}

// subscript has the dry run check n, and returns its constant part, counted from 0.
func (g *generator) subscript(n *node, b bound) int32 {
	base, shift := split(n)
	b.shift = shift
	if base != nil {
		b.base = g.operand(base)
	}
	g.add(step{bound: &b})
	return int32(shift - 1)
}
