package cpu

import "github.com/esgpu/esgpu/internal/backend"

func (b *batch) evaluateBlackBox(op backend.Evaluate) error {
	x, costs := b.stores[op.X.ID], b.output(op.Cost).row(0, b.lanes(op.Cost))
	err := b.program.EvaluateBlackBox(op, b.generation, b.wordsOf(b.program.RunState.Stop), x.floats, x.stride, costs)
	pad(costs)
	return err
}
