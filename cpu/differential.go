package cpu

import (
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) differentialTrial(op backend.DifferentialTrial) {
	l, dim, width := b.layout(op.Trials), op.X.Rows, op.X.Width
	n := len(l.run)
	plus, minus, random, forced := b.spareWords(0, n), b.spareWords(1, n), b.spareWords(2, n), b.spareWords(3, n)
	w0, w1, w2, w3 := b.draw(l.run, l.individual, lane.PurposeBreed)
	b.kernels.Donors(plus, minus, random, w0, w1, w2, l.individual, op.Trials.Stream, uint32(width))
	b.kernels.Below(forced, w3, uint32(dim))

	control, trials := b.stores[op.Control.ID], b.output(op.Trials)
	weight, rate := control.row(0, n), control.row(1, n)
	for first := 0; first < dim; first += 4 {
		var words [4][]uint32
		var outside [4]bool
		words[0], words[1], words[2], words[3] = b.draw(l.run, l.individual, lane.PurposeBreed+1+uint32(first/4))
		for j := first; j < min(first+4, dim); j++ {
			x, mutant := b.stores[op.X.ID].row(j, n), b.floats[0][:n]
			if op.Best.Present() {
				b.spread(mutant, b.stores[op.Best.ID].row(j, b.runs), width)
			} else {
				b.take(mutant, &op.X, j, random, width)
			}
			if op.FromCurrent {
				b.kernels.Displace(mutant, x, weight, mutant, x)
			}
			b.kernels.Displace(mutant, mutant, weight, b.take(b.floats[1], &op.X, j, plus, width), b.take(b.floats[2], &op.X, j, minus, width))
			lower, upper := b.program.Limits(j)
			outside[j-first] = b.kernels.Cross(trials.row(j, n), x, mutant, rate, words[j-first], forced, float64(j), lower, upper)
		}
		b.confineRows(op.Trials, first, outside[:])
	}
}

// confineRows applies the boundary rule to the marked rows from first on. It
// waits until they have used their words, since redrawing overwrites the scratch words.
func (b *batch) confineRows(x backend.Tensor, first int, outside []bool) {
	for i, marked := range outside {
		if marked {
			b.confineRow(x, first+i)
		}
	}
}
