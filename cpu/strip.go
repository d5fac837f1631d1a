package cpu

import (
	"github.com/esgpu/esgpu/internal/bytecode"
)

const (
	// maxStripLanes is the most lanes for which strips pay, and stripElements keeps a strip's values in the first cache.
	maxStripLanes = 256
	stripElements = 1024
)

// A stripValue has per elements for each turn of a strip, without padding between turns: one, one for each
// run, or one for each lane. If per is 0, its only element serves all.
type stripValue struct {
	data []float64
	per  int
	// data is in one of these, or is a part of a tensor.
	buffers [2][]float64
	turn    int
}

// fresh gives the value a buffer that its old data is not in.
func (v *stripValue) fresh(turns, per int) []float64 {
	length := padded(max(1, turns*per))
	if v.turn ^= 1; len(v.buffers[v.turn]) < length {
		v.buffers[v.turn] = aligned[float64](length)
	}
	v.data, v.per = v.buffers[v.turn][:length], per
	return v.data
}

// operand returns the value as the argument of a pass with so many elements for each turn.
func (b *batch) operand(v *stripValue, turns, per int) []float64 {
	if v.per == 0 {
		return v.data[:1]
	}
	if narrow, width := v.data[:turns*v.per], per/v.per; width > 1 {
		b.spread(v.fresh(turns, per), narrow, width)
	}
	return v.data
}

// inStrips has the interpreter, which is at the start of f, do its loops in strips if that pays.
func (b *batch) inStrips(f *bytecode.Program) {
	e := &b.interpreter
	if e.lanes > maxStripLanes || e.lanes != padded(b.lanes(e.over)) {
		return
	}
	plan, known := e.plans[f]
	if !known {
		if e.plans == nil {
			e.plans = map[*bytecode.Program]*stripPlan{}
		}
		plan = e.planStrips(f)
		e.plans[f] = plan
	}
	if e.plan = plan; plan != nil {
		e.Start(&plan.program, float64(b.generation))
	}
}

// mark executes a marker.
func (b *batch) mark(in *bytecode.Instr) {
	e := &b.interpreter
	loop, most := e.plan.loops[in.Jump], stripElements/b.lanes(e.over)
	switch in.Op {
	case wholeLoop:
		for done := 0; done < loop.turns; done += most {
			loop.from, loop.count = loop.first+done, min(most, loop.turns-done)
			b.doStrip(loop)
		}
	case endOfTurn:
		if b.collect(loop, min(most, loop.turns)); loop.count == most {
			b.doStrip(loop)
		}
	default:
		if loop.count > 0 {
			b.doStrip(loop)
		}
	}
}

// present returns what an operand holds now: one element, one for each run, or one for each lane.
func (b *batch) present(o bytecode.Operand) []float64 {
	e := &b.interpreter
	switch {
	case !o.Varies():
		return e.Read(o)
	case !e.perLane(o):
		return b.forRuns(o, 0)[:b.runs]
	}
	return b.forLanes(o, 0)[:b.lanes(e.over)]
}

// collect adds a turn to a strip of at most so many.
func (b *batch) collect(loop *stripLoop, most int) {
	e := &b.interpreter
	if loop.count == 0 {
		loop.from = e.Position(bytecode.Operand{Via: loop.counter})
	}
	for _, s := range loop.sources {
		if !s.collected {
			continue
		}
		v, now := &loop.values[s.value], b.present(s.Operand)
		per := len(now)
		// A branch may leave a register with a value for each run in one turn, and for each lane in the next.
		if s.Space == bytecode.Vector {
			per = b.lanes(e.over)
		}
		if loop.count == 0 {
			v.fresh(most, per)
		}
		if row := v.data[loop.count*per:][:per]; len(now) == per {
			copy(row, now)
		} else {
			b.kernels.Spread(row, now, per/len(now))
		}
	}
	for i := range loop.steps {
		if step := &loop.steps[i]; step.Dst.Via != 0 && step.Dst.Via != loop.counter {
			step.rows = append(step.rows[:loop.count], e.Position(step.Dst))
		}
	}
	loop.count++
}

// fetch gives a source its value for the strip.
func (b *batch) fetch(loop *stripLoop, s source) {
	e, v, turns := &b.interpreter, &loop.values[s.value], loop.count
	switch view := &e.Views[s.Space]; {
	case loop.product != nil && s.Operand == loop.product.sum:
		b.multiply(v, loop.product, loop.from, turns)
	case s.collected:
		v.data = pad(v.data[:turns*v.per])
	case !s.steps:
		if now := b.present(s.Operand); len(now) == 1 {
			v.fresh(1, 0)[0] = now[0]
		} else {
			b.kernels.CopyRows(v.fresh(turns, len(now)), now, turns, len(now), len(now), 0)
			pad(v.data[:turns*len(now)])
		}
	case s.Space == bytecode.Index:
		for i := range v.fresh(turns, 1) {
			v.data[i] = float64(loop.from + min(i, turns-1))
		}
	case s.Space == bytecode.Constant:
		pad(v.fresh(turns, 1)[:copy(v.data, view.Data[int(s.At)+loop.from:][:turns])])
	default:
		per, rows := b.lanes(e.over), view.Data[(int(s.At)+loop.from)*view.Stride:]
		if e.perRun.has(s.Space) {
			per = b.runs
		}
		if per == view.Stride {
			v.data, v.per = rows[:turns*per], per
			return
		}
		b.kernels.CopyRows(v.fresh(turns, per), rows, turns, per, per, view.Stride)
		pad(v.data[:turns*per])
	}
}

func (b *batch) doStrip(loop *stripLoop) {
	for _, s := range loop.sources {
		b.fetch(loop, s)
	}
	e, turns, lanes := &b.interpreter, loop.count, b.lanes(b.interpreter.over)
	for i := range loop.steps {
		step, per := &loop.steps[i], 0
		for _, at := range step.args {
			if at >= 0 {
				per = max(per, loop.values[at].per)
			}
		}
		if step.carried || step.Dst.Space > bytecode.Vector {
			per = lanes
		}
		var args [3][]float64
		for k, at := range step.args {
			if at >= 0 {
				args[k] = b.operand(&loop.values[at], turns, per)
			}
		}
		view := &e.Views[step.Dst.Space]
		switch inOrder := step.Dst.Via == loop.counter; {
		case step.carried:
			b.carry(step, args, turns)
		case step.Dst.Space == bytecode.Vector:
			b.kernels.Pass(step.Op, loop.values[step.dst].fresh(turns, per), args[0], args[1], args[2])
		case inOrder && lanes == view.Stride:
			b.kernels.Pass(step.Op, view.Data[(int(step.Dst.At)+loop.from)*lanes:][:turns*lanes], args[0], args[1], args[2])
		default:
			result := loop.values[step.dst].fresh(turns, per)
			if b.kernels.Pass(step.Op, result, args[0], args[1], args[2]); inOrder {
				b.kernels.CopyRows(view.Data[(int(step.Dst.At)+loop.from)*view.Stride:], result, turns, lanes, view.Stride, lanes)
			}
			for turn, row := range step.rows[:min(turns, len(step.rows))] {
				copy(view.Data[row*view.Stride:][:lanes], result[turn*lanes:])
			}
		}
	}
	loop.count = 0
}
