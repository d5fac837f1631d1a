package simd

import (
	"slices"

	"github.com/esgpu/esgpu/internal/lane"
)

// Slack is the number of elements past a row's end that a Runwise kernel may
// read. It writes none of them, unless it says so.
const Slack = 32

// Runwise holds the kernels that work within each run. A row is runs × width
// elements, one run after another, and its length is exactly that.
type Runwise struct {
	// Spread sets all width lanes of each run to that run's value.
	Spread func(dst, values []float64, width int)
	// Gather sets dst[run][k] to src[run][picks[run][k]]. A run has from lanes in src and width in the others.
	Gather func(dst, src []float64, picks []uint32, from, width int)
	// Extremes sets each run's lowest cost, and its highest finite cost or else -Inf.
	Extremes func(lowest, highest, costs []float64, width int)
	// Wheel sets marks from each run's whole-number weights, whose sum is positive. It overwrites weights.
	Wheel func(marks []uint32, weights []float64, width int)
	// Spin sets picks[run][k] to the number of the run's marks at or below lane.Spin(words[run][k]).
	Spin func(picks, words, marks []uint32, from, width int)
	// CountBelow sets counts[k] to the number of costs below keys[k].
	CountBelow func(counts []uint32, keys, costs []float64)
	// Locate sets lanes[i] to the first lane of run runs[i] whose cost is that run's lowest. There is one.
	Locate func(lanes, runs []uint32, lowest, costs []float64, width int)
	// Mean sets each run's mean, summed in the order of docs/numerics.md.
	Mean func(dst, src []float64, width int)
	// Covariance sets each run's Mean of (x - meanX)(y - meanY). The two means have a value per run.
	Covariance func(dst, x, y, meanX, meanY []float64, width int)
	// Combine sets dst to the sum of count rows, at least 1, each times its factor, which has a
	// value per run. It starts at 0, and takes one fused multiply-add for each row in turn.
	Combine func(dst, rows, factors []float64, width, count, rowStride, factorStride int)
	// CombineOne is Combine for one run, whose dst has a length that is a multiple of Group.
	CombineOne func(dst, rows, factors []float64, count, rowStride, factorStride int)
	// Accumulate adds to dst, whose length is a multiple of Group, a row times each of
	// the factors in turn. It rounds as lane.MulAdd does. Neither dst nor factors is empty.
	Accumulate func(dst, rows, factors []float64, rowStride int)
	// Product rounds as lane.MulAdd does, and FusedProduct takes fused multiply-adds. CopyRows copies
	// at least one row of at least one element. All three may write on to the end of each row's last Octet.
	Product, FusedProduct Product
	CopyRows              func(dst, src []float64, rows, length, dstStride, srcStride int)
	// DecayTriangle sets each element of some rows to decay times itself plus that of src. Each row is one shorter than the last, and none is empty.
	DecayTriangle func(dst, src []float64, rows, length, dstStride, srcStride int, decay float64)
	// Sift lists the costs that are below bound, and their positions, and returns their
	// number. The lists are as long as costs, and it may leave anything in the rest of them.
	Sift func(values []float64, positions []uint32, costs []float64, bound float64) int
	// Fused is nil in a set that has no such kernels.
	Fused *Fused
}

var runwisePortable = Runwise{
	spread, gather, extremes, wheel, spin, countBelow, locate, mean, covariance, combine, combineOne, accumulate,
	product, fusedProduct, copyRows, decayTriangle, sift, nil,
}

func spread(dst, values []float64, width int) {
	if width == 1 {
		copy(dst, values)
		return
	}
	for run, v := range values {
		row := dst[run*width:][:width]
		for k := range row {
			row[k] = v
		}
	}
}

func gather(dst, src []float64, picks []uint32, from, width int) {
	for ; len(dst) > 0; dst, src, picks = dst[width:], src[from:], picks[width:] {
		row, table := dst[:width], src[:from]
		for k, pick := range picks[:width] {
			row[k] = table[pick]
		}
	}
}

func locate(lanes, runs []uint32, lowest, costs []float64, width int) {
	for i, run := range runs {
		first := int(run) * width
		lanes[i] = uint32(first + slices.Index(costs[first:][:width], lowest[run]))
	}
}

func wheel(marks []uint32, weights []float64, width int) {
	for ; len(marks) > 0; marks, weights = marks[width:], weights[width:] {
		sums, total := weights[:width], 0.0
		for k, w := range sums {
			total += w
			sums[k] = total
		}
		pitch := lane.WheelSize / total
		for k, sum := range sums {
			marks[k] = lane.Mark(sum, pitch)
		}
	}
}

// spin makes four binary searches side by side, since each step waits for the one
// before. They have no branches. The last mark is above every spin.
func spin(picks, words, marks []uint32, from, width int) {
	for ; len(picks) > 0; picks, words, marks = picks[width:], words[width:], marks[from:] {
		k := 0
		for ; k+4 <= width; k += 4 {
			w := (*[4]uint32)(words[k:])
			var a, b, c, d uint32
			for n := uint32(from); n > 1; n -= n / 2 {
				a, b = narrow(marks, a, n/2, w[0]), narrow(marks, b, n/2, w[1])
				c, d = narrow(marks, c, n/2, w[2]), narrow(marks, d, n/2, w[3])
			}
			picks[k], picks[k+1], picks[k+2], picks[k+3] = a, b, c, d
		}
		for ; k < width; k++ {
			var pick uint32
			for n := uint32(from); n > 1; n -= n / 2 {
				pick = narrow(marks, pick, n/2, words[k])
			}
			picks[k] = pick
		}
	}
}

// narrow moves pick on by step if the word's spin passes that many more marks.
func narrow(marks []uint32, pick, step, w uint32) uint32 {
	return pick + step&^uint32(int32(lane.Spin(w)-marks[pick+step-1])>>31)
}

func countBelow(counts []uint32, keys, costs []float64) {
	for k, key := range keys {
		var n uint32
		for _, c := range costs {
			if c < key {
				n++
			}
		}
		counts[k] = n
	}
}

func sift(values []float64, positions []uint32, costs []float64, bound float64) (n int) {
	for i, c := range costs {
		values[n], positions[n] = c, uint32(i)
		if c < bound {
			n++
		}
	}
	return n
}
