package cpu

import (
	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) selfAdapt(op backend.SelfAdapt) {
	k, l, adapted := b.kernels, b.header(op.X), b.output(op.Sigma)
	floor := b.spread(b.floats[0], b.floatsOf(op.Floor), op.X.Width)
	n := len(floor)
	own, steps := [2][]float32{b.noise[0][:n], b.noise[1][:n]}, [2][]float32{b.noise[2][:n], b.noise[3][:n]}
	for j := range op.X.Rows {
		if j%2 == 0 {
			w0, w1, w2, w3 := b.draw(l.run, l.individual, lane.BlockBreed+1+uint32(j/2))
			k.Normal(own[0], own[1], w0, w1)
			if op.Cauchy {
				k.Cauchy(steps[0], w2)
				k.Cauchy(steps[1], w3)
			} else {
				k.Normal(steps[0], steps[1], w2, w3)
			}
		}
		sigma := b.gatherRow(b.floats[1], op.ParentSigma, j, op.Picks)
		b.move(op.X, j, b.gatherRow(b.floats[2], op.ParentX, j, op.Picks), sigma, steps[j%2])
		factor := own[j%2]
		k.LogNormal(factor, l.z0, factor, op.TauShared, op.TauOwn)
		k.Adapt(adapted.row(j, n), sigma, factor, floor, backend.MaxSigma)
	}
}
