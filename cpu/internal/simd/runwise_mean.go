package simd

import "math/bits"

// partials are the partial sums of docs/numerics.md: individual k goes to number k mod 32.
type partials [32]float64

// drain returns the mean of the width values that were added, and empties p. It
// skips the sums that got no value: they are +0, and no sum is ever -0.
func (p *partials) drain(width int) float64 {
	for half := min(1<<bits.Len(uint(width-1)), len(p)) / 2; half > 0; half /= 2 {
		for i := range half {
			p[i] += p[i+half]
			p[i+half] = 0
		}
	}
	sum := p[0]
	p[0] = 0
	return sum / float64(width)
}

func mean(dst, src []float64, width int) {
	var p partials
	for run := range dst {
		for k, v := range src[run*width:][:width] {
			p[k%len(p)] += v
		}
		dst[run] = p.drain(width)
	}
}

func covariance(dst, x, y, meanX, meanY []float64, width int) {
	var p partials
	for run := range dst {
		xs, ys := x[run*width:][:width], y[run*width:][:width]
		for k := range xs {
			p[k%len(p)] += float64((xs[k] - meanX[run]) * (ys[k] - meanY[run]))
		}
		dst[run] = p.drain(width)
	}
}
