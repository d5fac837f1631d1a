package cpu

import (
	"slices"

	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/lane"
)

// carry does a step turn by turn, in its own register.
func (b *batch) carry(step *stripStep, args [3][]float64, turns int) {
	e, lanes := &b.interpreter, b.lanes(b.interpreter.over)
	total := e.Read(step.Dst)
	if now := b.present(step.Dst); len(now) < lanes {
		b.spread(total, e.staging[1][:copy(e.staging[1], now)], lanes/len(now))
	}
	if e.converted != 0 {
		e.wrote(step.Dst)
	}
	if terms := b.addends(step, args, turns*lanes); len(terms) > 1 {
		b.kernels.Accumulate(total, terms, ones[:turns], lanes)
		return
	}
	// Each argument moves on by its stride in each turn.
	var strides [3]int
	for k := range args {
		if step.args[k] < 0 {
			args[k] = total
		} else if len(args[k]) > 1 {
			strides[k] = lanes
		}
	}
	if lanes == 1 && strides[1] == 1 && (step.Op == bytecode.Min || step.Op == bytecode.Max) {
		total[0] = extreme(step.Op, total[0], args[1][:turns])
		return
	} else if lanes == 1 {
		apply := bytecode.Functions[step.Op].Apply
		for turn := range turns {
			total[0] = apply(args[0][turn*strides[0]], args[1][turn*strides[1]], args[2][turn*strides[2]])
		}
		return
	}
	for turn := range turns {
		var now [3][]float64
		for k, stride := range strides {
			// The padding reads on into the next turn, or into the buffer's slack.
			if now[k] = args[k]; stride > 0 {
				now[k] = args[k][turn*stride : turn*stride+len(total)]
			}
		}
		b.kernels.Pass(step.Op, total, now[0], now[1], now[2])
	}
}

var ones = slices.Repeat([]float64{1}, stripElements)

// addends returns what a step adds to its register in each turn, or nil if it does something else.
func (b *batch) addends(step *stripStep, args [3][]float64, length int) []float64 {
	var part bytecode.Op
	switch step.Op {
	case bytecode.Add:
		if step.args[0] < 0 {
			return args[1]
		}
		return args[0]
	case bytecode.MulAdd:
		part = bytecode.Mul
	case bytecode.AddAdd:
		part = bytecode.Add
	case bytecode.SubSquareAdd:
		part = bytecode.SubSquare
	default:
		return nil
	}
	if step.C != step.Dst {
		return nil
	}
	terms := b.workspace(padded(length))
	b.kernels.Pass(part, terms, args[0], args[1], nil)
	return terms
}

func extreme(op bytecode.Op, found float64, values []float64) float64 {
	for _, v := range values {
		if op == bytecode.Min {
			found = lane.Min(found, v)
		} else {
			found = lane.Max(found, v)
		}
	}
	return found
}
