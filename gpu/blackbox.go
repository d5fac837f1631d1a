package gpu

import (
	"cmp"

	"github.com/esgpu/esgpu/internal/backend"
)

// evaluateBlackBox downloads the points and uploads their costs.
func (b *batch) evaluateBlackBox(op backend.Evaluate, generation uint32) error {
	stops, stopsErr := b.Read(b.program.RunState.Stop)
	x, xErr := b.Read(op.X)
	if err := cmp.Or(stopsErr, xErr); err != nil {
		return err
	}
	costs := op.Cost.Host(len(b.slots))
	if err := b.program.EvaluateBlackBox(op, generation, stops.Uint32s(), x.Float64s(), len(b.slots)*op.X.Width, costs.Float64s()); err != nil {
		return err
	}
	return b.Write(op.Cost, costs)
}
