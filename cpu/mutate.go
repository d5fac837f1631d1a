package cpu

import (
	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) mutate(op backend.Mutate) {
	l, dim, sigma := b.header(op.X), op.X.Rows, b.doubles(op.Sigma, op.X.Width)
	// The header stands for the second half of block 0, so coordinate j takes normal value j+2.
	noise, skipped := [4][]float32{2: l.z0, 3: l.z1}, 2
	if op.CauchyScale.Present() {
		skipped = 4
	}
	b.redrawn = 0
	for j := range dim {
		block, value := (j+skipped)/4, (j+skipped)%4
		if value == 0 {
			for i := range noise {
				noise[i] = b.noise[i][:len(sigma)]
			}
			w0, w1, w2, w3 := b.draw(l.run, l.individual, lane.BlockBreed+uint32(block))
			if op.CauchyScale.Present() {
				words := [4][]uint32{w0, w1, w2, w3}
				for i, w := range words[:min(4, dim-j)] {
					b.kernels.Cauchy(noise[i], w, b.singles(op.CauchyScale, op.X.Width))
				}
			} else if b.kernels.Normal(noise[0], noise[1], w0, w1); j+2 < dim {
				b.kernels.Normal(noise[2], noise[3], w2, w3)
			}
		}
		b.move(op.X, j, b.gatherRow(b.floats[1], op.Parents, j, op.Picks), sigma, noise[value])
	}
}
