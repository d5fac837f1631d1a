package simd

import (
	"math"

	"github.com/esgpu/esgpu/internal/lane"
)

const (
	// Octet is the number of lanes to which CopyRows and the products may round a row up.
	Octet = 8
	// ProductRows is the number of rows that a Product sets.
	ProductRows = 4
)

// A Product sets ProductRows rows of a matrix product, of which dst is the first. Row i is the sum over k < count of row k
// times the factor at k·factorStride + i·nextFactors. It starts at 0, and takes the terms in turn.
type Product func(dst, rows, factors []float64, count, dstStride, rowStride, factorStride, nextFactors int)

// Rows sets any number of rows. count gives the terms for those below some row, which may not fall as that rises.
func (p Product) Rows(dst, rows, factors []float64, outputs int, count func(below int) int, dstStride, rowStride, factorStride, nextFactors int) {
	lanes := len(dst)
	if outputs < ProductRows {
		for i := range outputs {
			p(dst[i*dstStride : cap(dst)][:lanes], rows, factors[i*nextFactors:], count(i+1), 0, rowStride, factorStride, 0)
		}
		return
	}
	for i := 0; i < outputs; i += ProductRows {
		// The last block overlaps the one before.
		first := min(i, outputs-ProductRows)
		p(dst[first*dstStride : cap(dst)][:lanes], rows, factors[first*nextFactors:], count(first+ProductRows), dstStride, rowStride, factorStride, nextFactors)
	}
}

func product(dst, rows, factors []float64, count, dstStride, rowStride, factorStride, nextFactors int) {
	for i := range ProductRows {
		sums := dst[i*dstStride : cap(dst)][:len(dst)]
		clear(sums)
		for k := range count {
			factor := factors[k*factorStride+i*nextFactors]
			for j, v := range rows[k*rowStride:][:len(sums)] {
				sums[j] = lane.MulAdd(factor, v, sums[j])
			}
		}
	}
}

func fusedProduct(dst, rows, factors []float64, count, dstStride, rowStride, factorStride, nextFactors int) {
	for i := range ProductRows {
		sums := dst[i*dstStride : cap(dst)][:len(dst)]
		clear(sums)
		for k := range count {
			factor := factors[k*factorStride+i*nextFactors]
			for j, v := range rows[k*rowStride:][:len(sums)] {
				sums[j] = math.FMA(factor, v, sums[j])
			}
		}
	}
}

func copyRows(dst, src []float64, rows, length, dstStride, srcStride int) {
	for i := range rows {
		copy(dst[i*dstStride:][:length], src[i*srcStride:])
	}
}

func decayTriangle(dst, src []float64, rows, length, dstStride, srcStride int, decay float64) {
	for i := range rows {
		row := dst[i*dstStride:][:length-i]
		for j, added := range src[i*srcStride:][:len(row)] {
			row[j] = lane.MulAdd(decay, row[j], added)
		}
	}
}
