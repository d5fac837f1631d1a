package simd

import (
	"fmt"
	"testing"

	"github.com/esgpu/esgpu/internal/lane"
)

func widths() []int {
	all := []int{200, 256, 257, 600}
	for width := 1; width <= 70; width++ {
		all = append(all, width)
	}
	return all
}

func agreeAtEveryWidth(t *testing.T, call func(k *Kernels, s *source, runs, width int)) {
	t.Helper()
	for _, width := range widths() {
		for seed := range 5 * styles {
			runs := seed / styles
			agree(t, fmt.Sprintf("%d runs of %d", runs, width), seed+100*width, func(k *Kernels, s *source) { call(k, s, runs, width) })
		}
	}
}

func agreeAtEveryPair(t *testing.T, call func(k *Kernels, s *source, runs, from, width int)) {
	t.Helper()
	for _, from := range widths() {
		for _, width := range widths() {
			agree(t, fmt.Sprintf("from %d, width %d", from, width), 1001*from+width, func(k *Kernels, s *source) {
				call(k, s, 1+s.IntN(3), from, width)
			})
		}
	}
}

// weights stays out of the compared buffers, because Wheel may leave anything in it.
func (s *source) weights(runs, width int) []float64 {
	weights, full := s.floats(runs*width), lane.FullWeight(width)
	s.buffers = s.buffers[:len(s.buffers)-1]
	for i := range weights {
		weights[i] = lane.Weight([]float64{0, 1, s.Float64()}[s.IntN(3)], 1, full)
	}
	for run := range runs {
		weights[run*width+s.IntN(width)] = full
	}
	return weights
}

func TestSpread(t *testing.T) {
	agreeAtEveryWidth(t, func(k *Kernels, s *source, runs, width int) {
		k.Spread(s.floats(runs*width), s.floats(runs), width)
	})
}

func TestExtremes(t *testing.T) {
	agreeAtEveryWidth(t, func(k *Kernels, s *source, runs, width int) {
		costs := s.floats(runs * width)
		k.Extremes(s.floats(runs), s.floats(runs), costs, width)
		for i := range costs {
			costs[i] = -costs[i]
		}
		k.Extremes(s.floats(runs), s.floats(runs), costs, width)
	})
}

func TestWheel(t *testing.T) {
	agreeAtEveryWidth(t, func(k *Kernels, s *source, runs, width int) {
		k.Wheel(s.words(runs*width), s.weights(runs, width), width)
	})
}

func TestGather(t *testing.T) {
	agreeAtEveryPair(t, func(k *Kernels, s *source, runs, from, width int) {
		picks := s.words(runs * width)
		for i := range picks {
			picks[i] = uint32(s.IntN(from))
		}
		k.Gather(s.floats(runs*width), s.floats(runs*from), picks, from, width)
	})
}

func TestSpin(t *testing.T) {
	agreeAtEveryPair(t, func(k *Kernels, s *source, runs, from, width int) {
		marks, words := s.words(runs*from), s.words(runs*width)
		wheel(marks, s.weights(runs, from), from)
		// Random words would hardly ever land on a mark or just before it.
		for i := 0; i < len(words); i += 2 {
			words[i] = marks[i/width*from+s.IntN(from)]<<2 - s.Uint32N(2)
		}
		k.Spin(s.words(runs*width), words, marks, from, width)
	})
}

func TestCountBelow(t *testing.T) {
	agreeAtEveryPair(t, func(k *Kernels, s *source, _, costs, keys int) {
		k.CountBelow(s.words(keys-1), s.floats(keys-1), s.floats(costs-1))
	})
}

func TestLocate(t *testing.T) {
	agreeAtEveryWidth(t, func(k *Kernels, s *source, runs, width int) {
		costs, lowest, chosen := s.floats(runs*width), s.floats(runs), s.words(runs)
		for run := range runs {
			chosen[run], lowest[run] = uint32(s.IntN(runs)), specials[s.IntN(3)]
			costs[run*width+s.IntN(width)] = lowest[run]
		}
		k.Locate(s.words(runs), chosen, lowest, costs, width)
	})
}

func TestMeanAndCovariance(t *testing.T) {
	agreeAtEveryWidth(t, func(k *Kernels, s *source, runs, width int) {
		runs *= 1 + s.IntN(5) // several runs are reduced together
		k.Mean(s.floats(runs), s.floats(runs*width), width)
		k.Covariance(s.floats(runs), s.floats(runs*width), s.floats(runs*width), s.floats(runs), s.floats(runs), width)
	})
}

func TestAccumulate(t *testing.T) {
	agreeAtEveryWidth(t, func(k *Kernels, s *source, runs, width int) {
		count, lanes := 1+width%7, (1+runs%3)*Group
		stride := lanes + s.IntN(3)
		k.Accumulate(s.floats(lanes), s.floats(count*stride), s.floats(count), stride)
	})
}

func TestProductsAndRowKernels(t *testing.T) {
	agreeAtEveryWidth(t, func(k *Kernels, s *source, runs, width int) {
		// With whole octets, no kernel writes more than the portable one.
		count, lanes := 1+width%7, (1+width%9)*Octet
		stride := lanes + s.IntN(3)
		for _, product := range []Product{k.Product, k.FusedProduct} {
			product.Rows(s.floats((runs + 3) * stride)[:lanes], s.floats(count*stride), s.floats(2*count*(runs+3)), runs+3, func(int) int { return count }, stride, stride, 2, 2*count)
		}
		k.CopyRows(s.floats(count*stride), s.floats(count*lanes), count, lanes, stride, lanes)
		k.DecayTriangle(s.floats(count*(width+2)), s.floats(count*width), min(count, width), width, width+2, width, 0.3)
	})
}

func TestCombine(t *testing.T) {
	agreeAtEveryWidth(t, func(k *Kernels, s *source, runs, width int) {
		count, rowStride, factorStride := 1+s.IntN(5), runs*width+s.IntN(3), runs+s.IntN(3)
		k.Combine(s.floats(runs*width), s.floats(count*rowStride), s.floats(count*factorStride), width, count, rowStride, factorStride)
	})
}

func TestSift(t *testing.T) {
	agreeAtEveryWidth(t, func(k *Kernels, s *source, _, width int) {
		values, positions := s.floats(width-1), s.words(width-1)
		n := k.Sift(values, positions, s.floats(width-1), s.float())
		clear(values[n:])
		clear(positions[n:])
	})
}
