//go:build !purego

package simd

var (
	runwiseAVX2 = vectorRunwise{
		Runwise{spreadAVX2, gatherAVX2, extremesAVX2, wheelAVX2, spinAVX2, countBelowAVX2, locateAVX2, meanAVX2, covarianceAVX2, combineAVX2, combineOneAVX2, accumulateAVX2,
			productAVX2, fusedProductAVX2, copyRowsAVX2, decayTriangleAVX2, sift, &fusedAVX2}, 4,
	}.orPortable()
	runwiseAVX512 = vectorRunwise{
		Runwise{spreadAVX512, gatherAVX512, extremesAVX512, wheelAVX512, spinAVX512, countBelowAVX512, locateAVX512, meanAVX512, covarianceAVX512, combineAVX512, combineOneAVX512, accumulateAVX512,
			productAVX512, fusedProductAVX512, copyRowsAVX512, decayTriangleAVX512, siftAVX512, &fusedAVX512}, 3,
	}.orPortable()
)

// A vectorRunwise holds kernels that accept no empty row, and pay only from some width on.
type vectorRunwise struct {
	Runwise
	narrowest int
}

// orPortable returns kernels that leave the other sizes to the portable loops.
func (v vectorRunwise) orPortable() Runwise {
	pickIf := func(pays bool) *Runwise {
		if pays {
			return &v.Runwise
		}
		return &runwisePortable
	}
	pick := func(length, width int) *Runwise { return pickIf(length > 0 && width >= v.narrowest) }
	return Runwise{
		Spread: func(dst, values []float64, width int) {
			pick(len(values), width).Spread(dst, values, width)
		},
		Gather: func(dst, src []float64, picks []uint32, from, width int) {
			pick(len(dst), width).Gather(dst, src, picks, from, width)
		},
		Extremes: func(lowest, highest, costs []float64, width int) {
			// From two costs on, the portable loop is mispredicted.
			pickIf(len(lowest) > 0 && width > 1).Extremes(lowest, highest, costs, width)
		},
		Wheel: func(marks []uint32, weights []float64, width int) {
			pick(len(marks), width).Wheel(marks, weights, width)
		},
		Spin: func(picks, words, marks []uint32, from, width int) {
			pick(len(picks), width).Spin(picks, words, marks, from, width)
		},
		CountBelow: func(counts []uint32, keys, costs []float64) {
			pick(len(costs), len(keys)).CountBelow(counts, keys, costs)
		},
		// These pay at every width.
		Locate: func(lanes, runs []uint32, lowest, costs []float64, width int) {
			pickIf(len(runs) > 0).Locate(lanes, runs, lowest, costs, width)
		},
		Mean: func(dst, src []float64, width int) {
			pickIf(len(dst) > 0).Mean(dst, src, width)
		},
		Covariance: func(dst, x, y, meanX, meanY []float64, width int) {
			pickIf(len(dst) > 0).Covariance(dst, x, y, meanX, meanY, width)
		},
		Combine: func(dst, rows, factors []float64, width, count, rowStride, factorStride int) {
			pickIf(len(dst) > 0).Combine(dst, rows, factors, width, count, rowStride, factorStride)
		},
		CombineOne:    v.CombineOne,
		Accumulate:    v.Accumulate,
		Product:       v.Product,
		FusedProduct:  v.FusedProduct,
		CopyRows:      v.CopyRows,
		DecayTriangle: v.DecayTriangle,
		Sift: func(values []float64, positions []uint32, costs []float64, bound float64) int {
			return pickIf(len(costs) > 0).Sift(values, positions, costs, bound)
		},
		Fused: v.Fused,
	}
}

func gatherAVX2(dst, src []float64, picks []uint32, from, width int) {
	if width < 4 {
		gather(dst, src, picks, from, width)
		return
	}
	gatherByLoadAVX2(dst, src, picks, from, width)
}

func gatherAVX512(dst, src []float64, picks []uint32, from, width int) {
	switch {
	case from <= 16:
		gatherFrom16AVX512(dst, src, picks, from, width)
	case from <= 32:
		gatherFrom32AVX512(dst, src, picks, from, width)
	default:
		gatherAVX2(dst, src, picks, from, width)
	}
}
