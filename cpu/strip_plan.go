package cpu

import (
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// With few lanes a pass is mostly overhead. The interpreter then does a loop in strips: each pass covers
// many turns of the loop, and only a sum or the like still goes turn by turn. No value changes by that.
//
// The tail of a loop's body is what follows its last branch, inner loop or random draw. Its passes are taken
// out, and a marker is left. The rest of the body runs as ever, and the marker collects what the tail needs of each turn.

// The markers. Jump is the position of their loop in the plan.
const (
	// wholeLoop stands for a loop that is nothing but its tail.
	wholeLoop bytecode.Op = 253 + iota
	endOfTurn
	endOfLoop
)

// leastTurns is the shortest loop that gains.
const leastTurns = 8

// A stripPlan is a formula with its markers.
type stripPlan struct {
	program bytecode.Program
	loops   []*stripLoop
}

// A stripLoop is the tail of a loop.
type stripLoop struct {
	counter      int32
	first, turns int
	sources      []source
	steps        []stripStep
	// product, unless nil, is all of the body that comes before the tail.
	product *matrixProduct
	// values has one for each source and each register.
	values []stripValue

	// The strip so far has count turns, in the first of which the counter is from.
	from, count int
}

// A source is what the tail reads but does not compute.
type source struct {
	bytecode.Operand
	value int
	// A source that steps moves one row on with each turn. One that is collected changes in some other way.
	steps, collected bool
}

// A stripStep is an instruction. Its operands are positions in values, or -1.
type stripStep struct {
	bytecode.Instr
	dst  int
	args [3]int
	// carried marks a step that adds to a register from turn to turn, which is its argument of -1.
	carried bool
	// rows has where each turn is to be stored, if that is not simply the next row.
	rows []int
}

func arguments(in *bytecode.Instr) []bytecode.Operand {
	return []bytecode.Operand{in.A, in.B, in.C}[:bytecode.Functions[in.Op].Arity]
}

// planStrips returns nil if no loop gains. The interpreter must be ready for f, so that its tensors are known.
func (e *interpreter) planStrips(f *bytecode.Program) *stripPlan {
	f = folded(f)
	plan := &stripPlan{program: *f}
	// instead has what takes the place of some instructions.
	instead := map[int][]bytecode.Instr{}
	for end, in := range f.Code {
		if in.Op != bytecode.Next {
			continue
		}
		head := int(in.Jump) - 1
		loop, tail := e.planLoop(f, head, end)
		if loop == nil {
			continue
		}
		marker := func(op bytecode.Op) bytecode.Instr {
			return bytecode.Instr{Op: op, Dst: bytecode.Operand{Space: bytecode.Vector}, Jump: int32(len(plan.loops))}
		}
		for i := tail; i < end; i++ {
			if f.Code[i].Dst.Varies() {
				instead[i] = nil
			}
		}
		if instead[end] = []bytecode.Instr{marker(endOfTurn), in, marker(endOfLoop)}; len(loop.steps) == end-head-1 || loop.product != nil {
			for i := head; i < end; i++ {
				instead[i] = nil
			}
			instead[end] = []bytecode.Instr{marker(wholeLoop)}
		}
		plan.loops = append(plan.loops, loop)
	}
	if plan.loops == nil {
		return nil
	}
	plan.program.Code = rewritten(f.Code, instead)
	return plan
}

// planLoop returns nil for a loop that must go turn by turn, and otherwise where its tail begins too.
func (e *interpreter) planLoop(f *bytecode.Program, head, end int) (loop *stripLoop, tail int) {
	opening := f.Code[head]
	if !known(opening.A) || !known(opening.B) || f.Constants[opening.B.At]-f.Constants[opening.A.At]+1 < leastTurns {
		return nil, 0
	}
	loop = &stripLoop{counter: opening.Dst.At, first: int(f.Constants[opening.A.At])}
	loop.turns, tail = int(f.Constants[opening.B.At])-loop.first+1, head+1
	for i := head + 1; i < end; i++ {
		if in := &f.Code[i]; in.Op <= bytecode.Unless {
			tail = max(tail, i+1, int(in.Jump))
		} else if in.Op.Draws() {
			tail = max(tail, i+1)
		}
	}
	body, before, after := f.Code[head+1:end], f.Code[head+1:tail], f.Code[tail:end]
	if !e.keepsOrder(body, before, loop.counter) {
		return nil, 0
	}
	loop.product = e.matrixProductOf(f, opening.Dst, before, after)
	writes := func(code []bytecode.Instr, o bytecode.Operand) bool {
		return slices.ContainsFunc(code, func(in bytecode.Instr) bool { return in.Dst == o })
	}
	index := func(o bytecode.Operand) bytecode.Operand { return bytecode.Operand{Space: bytecode.Index, At: o.Via} }
	registers, read := map[bytecode.Operand]int{}, map[bytecode.Operand]int{}
	newValue := func() int {
		loop.values = append(loop.values, stripValue{})
		return len(loop.values) - 1
	}
	for i, in := range after {
		if !in.Dst.Varies() {
			continue
		}
		step, later := stripStep{Instr: in, dst: -1, args: [3]int{-1, -1, -1}}, after[i+1:]
		for k, o := range arguments(&in) {
			at, computed := registers[o]
			switch {
			case computed:
			case o.Space == bytecode.Vector && !writes(before, o) && writes(after, o):
				if o != in.Dst || uses(body, o) != 1 || writes(later, o) {
					return nil, 0
				}
				at, step.carried = -1, true
			case o.Space >= bytecode.Point && e.Views[o.Space].Len == 0 && o.Via != 0,
				!o.Varies() && writes(later, o), o.Via != 0 && writes(later, index(o)):
				return nil, 0
			default:
				if at, computed = read[o]; !computed {
					at = newValue()
					steps := o.Via == loop.counter || o == opening.Dst
					collected := !steps && (o.Space <= bytecode.Vector && writes(body, o) || o.Via != 0 && writes(body, index(o)))
					s := source{o, at, steps, collected}
					// A box is usually the same in every coordinate.
					if steps && o.Space == bytecode.Constant && uniform(f.Constants[int(o.At)+loop.first:][:loop.turns]) {
						s = source{Operand: bytecode.Operand{Space: bytecode.Constant, At: o.At + int32(loop.first)}, value: at}
					}
					read[o], loop.sources = at, append(loop.sources, s)
				}
			}
			step.args[k] = at
		}
		switch stored := in.Dst.Space > bytecode.Vector; {
		case stored && (in.Dst.Via == 0 || writes(later, index(in.Dst)) || e.converted.has(in.Dst.Space)):
			return nil, 0
		case stored:
			step.dst = newValue()
		case !step.carried:
			if _, ok := registers[in.Dst]; !ok {
				registers[in.Dst] = newValue()
			}
			step.dst = registers[in.Dst]
		}
		loop.steps = append(loop.steps, step)
	}
	// The next turn must not need what the tail has computed.
	for i := range before {
		for o := range registers {
			if uses(before[i:i+1], o) > 0 && !writes(before[:i], o) {
				return nil, 0
			}
		}
	}
	// Collecting costs about as much as a pass or two. A row of a matrix has a kernel of its own.
	collected := len(slices.DeleteFunc(slices.Clone(loop.sources), func(s source) bool { return !s.collected }))
	isDot := len(loop.steps) == 1 && loop.steps[0].Op == bytecode.MulAdd && loop.steps[0].carried && (loop.steps[0].A.Space == bytecode.Constant || loop.steps[0].B.Space == bytecode.Constant)
	if isDot || loop.product == nil && len(loop.steps) < len(body) && len(loop.steps) <= 1+collected/2 {
		return nil, 0
	}
	return loop, tail
}

func uniform(table []float64) bool {
	return !slices.ContainsFunc(table, func(x float64) bool { return math.Float64bits(x) != math.Float64bits(table[0]) })
}

// uses counts the instructions that read a register.
func uses(code []bytecode.Instr, o bytecode.Operand) (count int) {
	for _, in := range code {
		if in.A == o || in.B == o || in.C == o {
			count++
		}
	}
	return count
}

// keepsOrder reports whether a loop's rows may be stored a strip late. A rule that works in place must read only the row that
// it is about to store. The vector that an objective is defining is never read in its own loop.
func (e *interpreter) keepsOrder(body, beforeTail []bytecode.Instr, counter int32) bool {
	for i, in := range body {
		if in.Dst.Space != bytecode.Output {
			continue
		}
		if i < len(beforeTail) || in.Dst.Via != counter {
			return false
		}
		for k, other := range body {
			for _, o := range []bytecode.Operand{other.A, other.B, other.C} {
				if o.Space >= bytecode.Output && e.inPlace.has(o.Space) && (o.Via != counter || o.At != in.Dst.At || k > i) {
					return false
				}
			}
		}
	}
	return true
}
