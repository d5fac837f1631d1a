package cpu

import (
	"github.com/esgpu/esgpu/cpu/internal/simd"
	"github.com/esgpu/esgpu/internal/backend"
)

func (b *batch) reduce(op backend.Reduce) {
	src, width := b.stores[op.Src.ID], op.Src.Width
	if op.To == backend.Mean && op.Src.Rows >= leastTurns && b.lanes(op.Src) <= maxStripLanes/4 {
		b.meansInStrips(op)
		return
	}
	for j := range op.Src.Rows {
		dst, row := b.stores[op.Dst.ID].row(j, b.runs), src.row(j, b.lanes(op.Src))
		switch spare := b.floats[0][:b.runs]; {
		case op.To == backend.Mean:
			b.kernels.Mean(dst, row, width)
		case op.To == backend.Lowest && j == 0:
			copy(dst, b.lowestOf(op.Src))
		case op.To == backend.Lowest:
			b.kernels.Extremes(dst, spare, row, width)
		case j == 0:
			_, highest := b.extremes(op.Src)
			copy(dst, highest)
		default:
			b.kernels.Extremes(spare, dst, row, width)
		}
		pad(dst)
	}
	// This comes last because Dst may be Src, whose extremes have just been kept.
	b.output(op.Dst)
}

// meansInStrips treats a few runs' rows as so many more runs.
func (b *batch) meansInStrips(op backend.Reduce) {
	src, dst, lanes := b.stores[op.Src.ID], b.output(op.Dst), b.lanes(op.Src)
	space := b.workspace(2*stripElements + simd.Octet)
	for from, most := 0, stripElements/lanes; from < op.Src.Rows; from += most {
		rows := min(most, op.Src.Rows-from)
		values, means := space[:rows*lanes], space[stripElements+simd.Octet:][:rows*b.runs]
		b.kernels.CopyRows(values, src.floats[from*src.stride:], rows, lanes, lanes, src.stride)
		b.kernels.Mean(means, values, op.Src.Width)
		b.kernels.CopyRows(dst.floats[from*dst.stride:], means, rows, b.runs, dst.stride, b.runs)
	}
}

func (b *batch) covariance(op backend.Covariance) {
	dst, x, mean := b.output(op.Dst), b.stores[op.X.ID], b.stores[op.Mean.ID]
	n, lanes := op.X.Rows, b.lanes(op.X)
	for i := range n {
		for j := range i + 1 {
			row := dst.row(i*n+j, b.runs)
			b.kernels.Covariance(row, x.row(i, lanes), x.row(j, lanes), mean.row(i, b.runs), mean.row(j, b.runs), op.X.Width)
			copy(dst.row(j*n+i, padded(b.runs)), pad(row))
		}
	}
}

// extremes returns each run's lowest and highest finite cost. It keeps them,
// because a roulette usually asks about the costs that were just recorded.
func (b *batch) extremes(cost backend.Tensor) (lowest, highest []float64) {
	lowest, highest = b.lowest[:b.runs], b.highest[:b.runs]
	if s := b.stores[cost.ID]; s != b.surveyed {
		b.kernels.Extremes(lowest, highest, b.floatsOf(cost), cost.Width)
		b.surveyed = s
	}
	return lowest, highest
}

// lowestOf returns each run's lowest cost, padded with any values. It lasts until the next call of extremes.
func (b *batch) lowestOf(cost backend.Tensor) []float64 {
	if cost.Width == 1 {
		return b.stores[cost.ID].row(0, padded(b.runs))
	}
	lowest, _ := b.extremes(cost)
	return lowest[:padded(b.runs)]
}
