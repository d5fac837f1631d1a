package cpu

import (
	"math"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

// lanesPerSolo is about how many lanes of eigenAcross cost as much as one eigenSolo.
const lanesPerSolo = 3

// eigen has two layouts, which give the same bits.
func (b *batch) eigen(op backend.Eigen) {
	n, lanes := op.Values.Rows, padded(b.runs)
	matrix, values, vectors := b.output(op.Matrix), b.output(op.Values), b.output(op.Vectors)
	clear(values.floats)
	clear(vectors.floats)
	for k := range n {
		axis := vectors.row(k*n+k, lanes)
		for i := range axis {
			axis[i] = 1
		}
	}
	scales, wanted := b.floats[0][:lanes], 0
	clear(scales)
	for run := range b.runs {
		if op.When.Present() && b.floatsOf(op.When)[run] == 0 {
			continue
		}
		// As integers, the magnitudes are in order and NaN is above them all.
		var largest uint64
		for i := run; i < len(matrix.floats); i += matrix.stride {
			largest = max(largest, math.Float64bits(math.Abs(matrix.floats[i])))
		}
		scales[run] = lane.JacobiScale(math.Float64frombits(largest))
		wanted++
	}
	if wanted*lanesPerSolo > lanes {
		b.eigenAcross(n, matrix, vectors, scales)
	} else {
		for run, scale := range scales {
			if scale != 0 {
				b.eigenSolo(n, matrix, vectors, run, scale)
			}
		}
	}
	for run, scale := range scales {
		for k := 0; k < n && scale != 0; k++ {
			values.floats[k*values.stride+run] = matrix.floats[(k*n+k)*matrix.stride+run] / scale
		}
	}
	clear(matrix.floats)
}

// sweep offers every pair p < q to rotate, until it turns none of them.
func sweep(n int, rotate func(p, q int) (turned bool)) {
	last := uint32(n-1) | 1
	for range lane.JacobiSweeps {
		turned := false
		for round := range last {
			// Slot 0 holds the last index, which is past the end if n is odd.
			for slot := uint32(n % 2); slot <= last/2; slot++ {
				p, q := lane.JacobiPair(round, slot, last)
				turned = rotate(int(p), int(q)) || turned
			}
		}
		if !turned {
			return
		}
	}
}

// eigenAcross gives each run a lane, and works in the upper triangle.
func (b *batch) eigenAcross(n int, matrix, vectors *store, scales []float64) {
	lanes := len(scales)
	entry := func(i, j int) []float64 { return matrix.row(min(i, j)*n+max(i, j), lanes) }
	for i := range n {
		for j := i; j < n; j++ {
			row := entry(i, j)
			for run, scale := range scales {
				row[run] = lane.Select(scale, lane.Mul(row[run], scale), 0)
			}
		}
	}
	sine, halfTan := b.floats[1][:lanes], b.floats[2][:lanes]
	sweep(n, func(p, q int) bool {
		if !b.kernels.JacobiAngle(entry(p, p), entry(q, q), entry(p, q), sine, halfTan) {
			return false
		}
		for k := range n {
			if k != p && k != q {
				b.kernels.RotateEach(entry(p, k), entry(q, k), sine, halfTan)
			}
			b.kernels.RotateEach(vectors.row(p*n+k, lanes), vectors.row(q*n+k, lanes), sine, halfTan)
		}
		return true
	})
}

// eigenSolo copies one run so that lanes are columns. Row i of the matrix is
// followed by vector i, and one call rotates both.
func (b *batch) eigenSolo(n int, matrix, vectors *store, run int, scale float64) {
	stride := padded(2 * n)
	a := b.workspace(n * stride)
	clear(a)
	for i := range n {
		for j := range n {
			a[i*stride+j] = lane.Mul(matrix.floats[(min(i, j)*n+max(i, j))*matrix.stride+run], scale)
		}
		a[i*stride+n+i] = 1
	}
	sweep(n, func(p, q int) bool {
		rowP, rowQ := a[p*stride:][:stride], a[q*stride:][:stride]
		pp, qq, pq, sine, halfTan := lane.JacobiAngle(rowP[p], rowQ[q], rowP[q])
		if sine == 0 {
			return false
		}
		b.kernels.RotateAll(rowP, rowQ, sine, halfTan)
		rowP[p], rowP[q], rowQ[p], rowQ[q] = pp, pq, pq, qq
		for k, v := range rowP[:n] {
			a[k*stride+p], a[k*stride+q] = v, rowQ[k]
		}
		return true
	})
	for i := range n {
		matrix.floats[(i*n+i)*matrix.stride+run] = a[i*stride+i]
		for j, v := range a[i*stride+n:][:n] {
			vectors.floats[(i*n+j)*vectors.stride+run] = v
		}
	}
}
