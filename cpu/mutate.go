package cpu

import (
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

// A mutation is a Mutate under way, with its parameters spread over the lanes.
type mutation struct {
	backend.Mutate
	layout *layout
	sigma  []float64
	scale  []float32
	// Coordinate j takes value j+skipped. The header stands for the last two words of purpose 0, if the noise is normal.
	skipped int
}

func (b *batch) mutate(op backend.Mutate) {
	m := mutation{Mutate: op, layout: b.header(op.X), sigma: b.doubles(op.Sigma, op.X.Width), skipped: 2}
	if op.CauchyScale.Present() {
		m.scale, m.skipped = b.singles(op.CauchyScale, op.X.Width), 4
	}
	b.redrawn = 0
	b.output(op.X)
	if work, values := op.X.Rows*len(m.sigma), op.X.Rows+m.skipped; b.shares(work) {
		share(b, m, (*mutation).breed, work, values, 4)
	} else {
		m.breed(b, 0, values)
	}
}

// breed makes the coordinates that take some values, from the first of four words on.
func (m *mutation) breed(b *batch, from, to int) {
	l, fused := m.layout, b.breeders(m.Parents, m.X)
	noise := [4][]float32{2: l.z0, 3: l.z1}
	for value := max(from, m.skipped); value < to; value++ {
		if value%4 == 0 {
			for i := range noise {
				noise[i] = b.noise[i][:len(m.sigma)]
			}
			w0, w1, w2, w3 := b.draw(l.run, l.individual, lane.PurposeBreed+uint32(value/4))
			if m.scale != nil {
				words := [4][]uint32{w0, w1, w2, w3}
				for i, w := range words[:min(4, to-value)] {
					b.kernels.Cauchy(noise[i], w, m.scale)
				}
			} else if b.kernels.Normal(noise[0], noise[1], w0, w1); value+2 < to {
				b.kernels.Normal(noise[2], noise[3], w2, w3)
			}
		}
		j := value - m.skipped
		if fused == nil {
			b.move(m.X, j, b.gatherRow(b.floats[1], m.Parents, j, m.Picks), m.sigma, noise[value%4])
			continue
		}
		lower, upper := b.program.Limits(j)
		if fused.Mutate(b.rowOf(&m.X, j), b.rowOf(&m.Parents, j), b.stores[m.Sigma.ID].floats, b.stores[m.Picks.ID].words,
			noise[value%4], m.Parents.Width, m.X.Width, lower, upper) {
			b.confineRow(m.X, j)
		}
	}
}
