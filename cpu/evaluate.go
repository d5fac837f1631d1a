package cpu

import (
	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) evaluate(op backend.Evaluate) {
	f, e := b.program.Objective, &b.executor
	costs := b.output(op.Cost).row(0, padded(b.lanes(op.Cost)))
	e.over, e.share, e.converted = op.X, 1, 0
	for from := 0; from < len(costs); from += chunkLanes {
		b.startChunk(f, from, len(costs))
		e.view(bytecode.Point, b.stores[op.X.ID])
		b.execute(lane.BlockNoise)
		dst, values := costs[from:][:e.lanes], e.Read(f.Result)
		if len(values) == 1 {
			values = b.spread(dst, values, len(dst))
		}
		b.kernels.Cost(dst, values, b.program.Sign())
	}
}
