package cpu

import (
	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) selfAdapt(op backend.SelfAdapt) {
	k, l, width := b.kernels, b.header(op.X), op.X.Width
	floor, ceiling := b.doubles(op.Floor, width), b.doubles(op.Ceiling, width)
	tauShared, tauOwn := b.singles(op.TauShared, width), b.singles(op.TauOwn, width)
	n, oneSigma := len(floor), op.Sigma.Rows < op.X.Rows
	own, steps := [2][]float32{b.noise[0][:n], b.noise[1][:n]}, [2][]float32{b.noise[2][:n], b.noise[3][:n]}
	inherit := func(scratch []float64, t backend.Tensor, j int) []float64 {
		if op.Picks.Present() {
			return b.gatherRow(scratch, t, j, op.Picks)
		}
		return b.stores[t.ID].row(j, n)
	}
	adapt := func(j int, sigma []float64, factor []float32) []float64 {
		adapted := b.output(op.Sigma).row(j, n)
		k.LogNormal(factor, l.z0, factor, tauShared, tauOwn)
		k.Adapt(adapted, sigma, factor, floor, ceiling)
		return adapted
	}
	var sigma []float64
	if oneSigma {
		// The old σ is copied, since the new one may take its place.
		sigma = b.floats[1][:n]
		copy(sigma, inherit(sigma, op.ParentSigma, 0))
		clear(own[0])
		if adapted := adapt(0, sigma, own[0]); op.SigmaFirst {
			sigma = adapted
		}
	}
	for j := range op.X.Rows {
		if j%2 == 0 {
			w0, w1, w2, w3 := b.draw(l.run, l.individual, lane.BlockBreed+1+uint32(j/2))
			if !oneSigma {
				k.Normal(own[0], own[1], w0, w1)
			}
			if op.CauchyScale.Present() {
				scale := b.singles(op.CauchyScale, width)
				k.Cauchy(steps[0], w2, scale)
				k.Cauchy(steps[1], w3, scale)
			} else {
				k.Normal(steps[0], steps[1], w2, w3)
			}
		}
		if !oneSigma {
			if sigma = inherit(b.floats[1], op.ParentSigma, j); op.SigmaFirst {
				sigma = adapt(j, sigma, own[j%2])
			}
		}
		b.move(op.X, j, inherit(b.floats[2], op.ParentX, j), sigma, steps[j%2])
		if !oneSigma && !op.SigmaFirst {
			adapt(j, sigma, own[j%2])
		}
	}
}
