package cpu

import (
	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) mutate(op backend.Mutate) {
	l, dim := b.header(op.X), op.X.Rows
	sigma := b.spread(b.floats[0], b.floatsOf(op.Sigma), op.X.Width)
	// The header stands for the second half of block 0, so coordinate j takes value j+2.
	noise := [4][]float32{2: l.z0, 3: l.z1}
	b.redrawn = 0
	for j := range dim {
		block, value := (j+2)/4, (j+2)%4
		if value == 0 {
			for i := range noise {
				noise[i] = b.noise[i][:len(sigma)]
			}
			w0, w1, w2, w3 := b.draw(l.run, l.individual, lane.BlockBreed+uint32(block))
			b.kernels.Normal(noise[0], noise[1], w0, w1)
			if j+2 < dim {
				b.kernels.Normal(noise[2], noise[3], w2, w3)
			}
		}
		b.move(op.X, j, b.gatherRow(b.floats[1], op.Parents, j, op.Picks), sigma, noise[value])
	}
}
