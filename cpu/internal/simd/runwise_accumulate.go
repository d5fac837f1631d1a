package simd

import "github.com/esgpu/esgpu/internal/lane"

func accumulate(dst, rows, factors []float64, rowStride int) {
	for j, factor := range factors {
		for k, v := range rows[j*rowStride:][:len(dst)] {
			dst[k] = lane.MulAdd(factor, v, dst[k])
		}
	}
}
