package cpu

import "github.com/esgpu/esgpu/internal/backend"

func (b *batch) fill(op backend.Fill) {
	dst := b.output(op.Dst)
	for j := range op.Dst.Rows {
		b.spread(dst.row(j, 0), b.floatsOf(op.Value), op.Dst.Width)
	}
}

// spread sets each run's lanes of dst to its value, and returns the padded row.
func (b *batch) spread(dst, values []float64, width int) []float64 {
	dst = dst[:len(values)*width]
	b.kernels.Spread(dst, values, width)
	return pad(dst)
}
