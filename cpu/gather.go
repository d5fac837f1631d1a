package cpu

import "github.com/esgpu/esgpu/backend"

func (b *batch) gather(op backend.Gather) {
	dst := b.output(op.Dst)
	for j := range op.Dst.Rows {
		b.gatherRow(dst.row(j, 0), op.Src, j, op.Picks)
	}
}

// gatherRow sets dst to the picked individuals of row j of src, and returns the padded row.
func (b *batch) gatherRow(dst []float64, src backend.Tensor, j int, picks backend.Tensor) []float64 {
	row := b.stores[src.ID].row(j, b.lanes(src))
	if src.Width == 1 {
		return b.spread(dst, row, picks.Width)
	}
	dst = dst[:b.lanes(picks)]
	b.kernels.Gather(dst, row, b.wordsOf(picks), src.Width, picks.Width)
	return pad(dst)
}
