package simd

import "math"

func combine(dst, rows, factors []float64, width, count, rowStride, factorStride int) {
	clear(dst)
	for k := range count {
		row, factor := rows[k*rowStride:], factors[k*factorStride:]
		for run := range len(dst) / width {
			sums := dst[run*width:][:width]
			for i, v := range row[run*width:][:width] {
				sums[i] = math.FMA(factor[run], v, sums[i])
			}
		}
	}
}

// combineOne may read on into the Slack.
func combineOne(dst, rows, factors []float64, count, rowStride, factorStride int) {
	combine(dst, rows[:cap(rows)], factors, len(dst), count, rowStride, factorStride)
}
