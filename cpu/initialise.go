package cpu

import (
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) initUniform(op backend.InitUniform) {
	p, x, l := b.program, b.output(op.X), b.layout(op.X)
	for j := 0; j < op.X.Rows; j += 2 {
		w0, w1, w2, w3 := b.draw(l.run, l.individual, lane.PurposeInit+uint32(j/2))
		b.kernels.Between(x.row(j, len(w0)), w0, w1, p.Lower[j], p.Upper[j])
		if j+1 < op.X.Rows {
			b.kernels.Between(x.row(j+1, len(w0)), w2, w3, p.Lower[j+1], p.Upper[j+1])
		}
	}
}

func (b *batch) initAtStart(op backend.InitAtStart) {
	x, lanes := b.output(op.X), padded(b.lanes(op.X))
	for j := range op.X.Rows {
		b.kernels.Spread(x.row(j, lanes), b.program.Start[j:j+1], lanes)
	}
}
