package cpu

import (
	"github.com/esgpu/esgpu/cpu/internal/simd"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/lane"
)

// These work on one run at a time, with a row of its matrix in the lanes.

// workspace returns so many numbers, which hold anything.
func (b *batch) workspace(length int) []float64 {
	if len(b.solo) < length {
		b.solo = aligned[float64](length)
	}
	return b.solo[:length]
}

func (b *batch) cholesky(op backend.Cholesky) {
	factor, pivots, matrix := b.output(op.Factor), b.output(op.Pivots), b.stores[op.Matrix.ID]
	n, stride := op.Matrix.Rows, factor.stride
	space := b.workspace(b.runs * padded(n))
	clear(space)
	// The runs go innermost, so that one's square root overlaps with the next one's products.
	for j := range n {
		length, found := padded(n-j), pivots.row(j, b.runs)
		for run := range found {
			taken, above := space[run*length:][:length], factor.floats[run*n+j:]
			if j > 0 {
				b.kernels.CombineOne(taken, above, above, j, stride, stride)
			}
			found[run] = lane.Pivot(matrix.floats[j*stride+run*n+j], taken[0])
		}
		for run, pivot := range found {
			at, inverse := j*stride+run*n+j, 1/pivot
			row, entries, taken := factor.floats[at:][:n-j], matrix.floats[at:][:n-j], space[run*length:][:n-j]
			for i := range row {
				row[i] = (entries[i] - taken[i]) * inverse
			}
			row[0] = pivot
		}
		pad(found)
	}
}

// correlate takes rows in blocks, and so also adds some of the zeros below the factor's diagonal.
func (b *batch) correlate(op backend.Correlate) {
	dst, factor, src := b.output(op.Dst), b.stores[op.Factor.ID], b.stores[op.Src.ID]
	n, width := op.Src.Rows, op.Src.Width
	for run := range b.runs {
		// A run's result spills into the next run's lanes, which come later. It must not spill into the next row.
		sums, stride := dst.floats[run*width:], dst.stride
		spills := run*width+(width+simd.Octet-1)&^(simd.Octet-1) > stride
		if spills {
			stride = padded(width)
			sums = b.workspace(n * stride)
		}
		b.kernels.FusedProduct.Rows(sums[:width], src.floats[run*width:], factor.floats[run*n:], n, func(below int) int { return below }, stride, src.stride, factor.stride, 1)
		for i := 0; spills && i < n; i++ {
			copy(dst.floats[i*dst.stride+run*width:][:width], sums[i*stride:])
		}
	}
}

func (b *batch) updateMatrix(op backend.UpdateMatrix) {
	matrix, diagonal, path, steps := b.output(op.Matrix), b.output(op.Diagonal), b.stores[op.Path.ID], b.stores[op.Steps.ID]
	n, width := op.Steps.Rows, op.Steps.Width
	// terms has a row for each individual's step, and one for the path. factors has each of them times its weight.
	count, stride := width+1, padded(n)
	space := b.workspace((2*count+simd.ProductRows)*stride + count)
	terms, factors, sums, weights := space[:count*stride], space[count*stride:][:count*stride], space[2*count*stride:], space[len(space)-count:]
	clear(terms)
	for run, decay := range b.floatsOf(op.Decay) {
		transpose(terms, steps.floats[run*width:], n, width, stride, steps.stride)
		transpose(terms[width*stride:], path.floats[run:], n, 1, stride, path.stride)
		weights[copy(weights, b.floatsOf(op.Weights)[run*width:][:width])] = op.PathRate
		b.kernels.Spread(factors, weights, stride)
		b.kernels.Pass(bytecode.Mul, factors, factors, terms, nil)
		for first := 0; first < n; first += simd.ProductRows {
			b.kernels.FusedProduct(sums[:n-first], terms[first:], factors[first:], count, stride, stride, stride, 1)
			b.kernels.DecayTriangle(matrix.floats[first*(matrix.stride+1)+run*n:], sums, min(simd.ProductRows, n-first), n-first, matrix.stride+1, stride+1, decay)
		}
		for i := range n {
			diagonal.floats[i*diagonal.stride+run] = matrix.floats[i*(matrix.stride+1)+run*n]
		}
	}
}

// transpose takes two rows at a time, which halves the checks of bounds.
func transpose(dst, src []float64, rows, length, dstStride, srcStride int) {
	for i := 0; i < rows; i += 2 {
		upper, lower, at := src[i*srcStride:][:length], src[min(i+1, rows-1)*srcStride:][:length], i
		for k, v := range upper {
			*(*[2]float64)(dst[at:]) = [2]float64{v, lower[k]}
			at += dstStride
		}
	}
}
