package cpu

import (
	"github.com/esgpu/esgpu/cpu/internal/simd"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/lane"
)

type evaluation backend.Evaluate

func (b *batch) evaluate(op backend.Evaluate) {
	b.output(op.Cost)
	job, lanes := evaluation(op), padded(b.lanes(op.Cost))
	if work := lanes * op.X.Rows; b.shares(work) {
		b.layout(op.X) // which noise would otherwise number in each thread
		share(b, job, (*evaluation).run, work, lanes, simd.Group)
	} else {
		job.run(b, 0, lanes)
	}
}

// run evaluates some lanes.
func (op *evaluation) run(b *batch, from, to int) {
	f, e, costs := b.program.Objective, &b.interpreter, b.stores[op.Cost.ID].floats
	e.over, e.share, e.stream, e.converted, e.perRun = op.X, 1, op.X.Stream, 0, 0
	for ; from < to; from += e.lanes {
		b.startChunk(f, from, to)
		e.view(bytecode.Point, b.stores[op.X.ID])
		b.inStrips(f)
		b.execute(lane.PurposeNoise)
		dst, values := costs[from:][:e.lanes], e.Read(f.Result)
		if len(values) == 1 {
			values = b.spread(dst, values, len(dst))
		}
		b.kernels.Cost(dst, values, b.program.Sign())
	}
}
