package schedule

import (
	"fmt"

	"github.com/esgpu/esgpu/gpu/internal/phase"
	"github.com/esgpu/esgpu/gpu/internal/ptx"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
)

// A Step is a phase, or a control that chooses the next step.
type Step struct {
	// Control is 0 for a phase.
	Control phase.Control
	// Items is the number of a phase's items in one tile, or a control's parameter.
	Items int
	// Target is the position of the step that a control jumps to.
	Target int

	code      uint32
	arguments any
	// work estimates the instructions for one item.
	work int64
}

// Estimates of the instructions for a draw of four random words, for breeding a coordinate, and for moving an element.
const (
	drawWork    = 60
	breedWork   = 150
	elementWork = 6
)

var (
	in, out           = of[phase.In], of[phase.Out]
	inWords, outWords = of[phase.InWords], of[phase.OutWords]
)

func (l *Layout) lowerAll(ops []backend.Op) []Step {
	l.steps = nil
	for _, op := range ops {
		l.lower(op)
	}
	return l.steps
}

// phase adds a step with so many items for each run.
func (l *Layout) phase(perRun, work int, arguments any) {
	const itemWork = 15
	if code := l.code(ptx.Function{Name: phase.Name(arguments)}); perRun > 0 {
		l.steps = append(l.steps, Step{Items: perRun * l.Runs, code: code, arguments: arguments, work: itemWork + int64(work)})
	}
}

// control adds a step, and returns its position.
func (l *Layout) control(c phase.Control, parameter, target int, watched phase.Region) int {
	l.steps = append(l.steps, Step{Control: c, Items: parameter, Target: target, arguments: phase.Jump{Watched: phase.InWords(watched)}})
	return len(l.steps) - 1
}

func (l *Layout) lanes(t backend.Tensor) phase.Lanes {
	return phase.Lanes{Width: phase.By(t.Width), Count: uint32(l.Runs * t.Width)}
}

func (l *Layout) shape(t backend.Tensor) phase.Shape {
	return phase.Shape{Width: uint32(t.Width), Stride: uint32(l.Runs * t.Width)}
}

func (l *Layout) random(stream uint32) phase.Random {
	p := l.program
	return phase.Random{Numbers: inWords(p.RunState.Run), Key0: uint32(p.Seed), Key1: uint32(p.Seed >> 32), Stream: stream}
}

func flag(set bool) uint32 {
	if set {
		return 1
	}
	return 0
}

func (l *Layout) lower(op backend.Op) {
	switch op := op.(type) {
	case backend.Evaluate:
		if p := l.program; p.BlackBox == nil {
			l.formula(ptx.Function{Formula: p.Objective, Objective: true}, op.Cost, []backend.Tensor{op.X}, op.X.Stream, 1)
		}
	case backend.Compute:
		l.formula(ptx.Function{Name: op.Name, Formula: op.Formula}, op.Dst, op.Inputs, op.DrawsIn(), max(op.Share, 1))
	case backend.Periodic:
		test := l.control(phase.Periodic, int(op.Period), 0, 0)
		for _, inner := range op.Ops {
			l.lower(inner)
		}
		l.steps[test].Target = len(l.steps)
	case backend.Swap:
		l.phase(1, elementWork, phase.Swap{First: of[phase.OutKeys](op.A), Second: of[phase.OutKeys](op.B)})
		l.steps[len(l.steps)-1].Items = int(ceilDiv(op.A.Bytes(l.Runs), phase.StrideUnit))
	case backend.WriteRing:
		words := l.ring(op.Ring, op.Src)
		l.phase(words, elementWork, phase.WriteRing{
			Ring: outWords(op.Ring), Src: inWords(op.Src), Slots: uint32(op.Ring.Rows / op.Src.Rows), Words: uint32(words * l.Runs),
		})
	case backend.ReadRing:
		words := l.ring(op.Ring, op.Dst)
		l.phase(words, elementWork, phase.ReadRing{
			Dst: outWords(op.Dst), Ring: inWords(op.Ring), Slots: uint32(op.Ring.Rows / op.Dst.Rows), Words: uint32(words * l.Runs),
		})
	default:
		if !l.lowerVariation(op) && !l.lowerSelection(op) && !l.lowerStatistics(op) && !l.lowerMatrices(op) {
			l.err = fmt.Errorf("the GPU has no operation %T", op)
		}
	}
}

// ring returns the words that a run has in one slot.
func (l *Layout) ring(ring, slot backend.Tensor) int {
	l.regions[of[phase.Region](ring)].ring = true
	return int(slot.Bytes(1) / 4)
}

func (l *Layout) formula(f ptx.Function, dst backend.Tensor, inputs []backend.Tensor, stream uint32, share int) {
	p := f.Formula
	if _, known := l.constants[p]; !known {
		l.constants[p] = l.addConstants(p.Constants)
	}
	if l.work[p] == 0 {
		l.work[p] = l.library.Work(p)
	}
	a := phase.Formula{Over: l.lanes(dst), Share: phase.By(share), Sign: l.program.Sign(), Constants: phase.In(l.constants[p]), Dst: out(dst)}
	if p.Draws() {
		a.Random = l.random(stream)
	}
	if p.Arrays > 0 {
		a.Arrays = phase.Out(l.scratch(0, 8*p.ArrayRows()*dst.Width))
	}
	f.Words = flag(dst.Kind == backend.Uint32) << bytecode.Output
	for i, t := range inputs {
		space := bytecode.Point + bytecode.Space(i)
		a.Inputs[i] = in(t)
		f.Words |= flag(t.Kind == backend.Uint32) << space
		f.PerRun |= flag(t.Width != dst.Width) << space
	}
	l.steps = append(l.steps, Step{Items: l.Runs * dst.Width, code: l.code(f), arguments: a, work: l.work[p]})
}
