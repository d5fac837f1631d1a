package gpu

import "github.com/esgpu/esgpu/internal/backend"

// transform has a thread for each element, since a population may be small beside its n² work.
func (b *batch) transform(op backend.Transform) {
	n, width := op.Src.Rows, op.Src.Width
	for first, count := range b.bands(n, width) {
		b.launch("transform", count*width, width, 1+n/50, append(b.common(op.Dst), first, op.Dst, op.Matrix, op.Src, n)...)
	}
}

func (b *batch) rankUpdate(op backend.RankUpdate) {
	n := op.Steps.Rows
	b.perRow("rank_update", op.Steps, n*(n+1)/2, op.Matrix, op.Decay, op.Path, op.Steps, op.Weights, op.PathRate, n)
}

func (b *batch) periodic(op backend.Periodic) {
	if b.generation%op.Period == 0 {
		b.doAll(op.Ops)
	}
}
