package gpu

import "github.com/esgpu/esgpu/internal/backend"

// evaluateBlackBox downloads the points and uploads their costs.
func (b *batch) evaluateBlackBox(op backend.Evaluate) {
	context, lanes := b.device.context, b.runs*op.X.Width
	if b.err != nil || lanes == 0 {
		return
	}
	stops, x, costs := make([]uint32, b.runs), make([]float64, op.X.Rows*lanes), make([]float64, lanes)
	if b.err = context.Download(bytesOf(stops), b.tensors[b.program.RunState.Stop.ID]); b.err != nil {
		return
	}
	if b.err = context.Download(bytesOf(x), b.tensors[op.X.ID]); b.err != nil {
		return
	}
	if b.err = b.program.EvaluateBlackBox(op, b.generation, stops, x, lanes, costs); b.err == nil {
		b.err = context.Upload(b.tensors[op.Cost.ID], bytesOf(costs))
	}
}
