package cpu

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/esgpu/esgpu/internal/backend"
)

func forEveryWidth(t *testing.T, test func(f *fixture, width int)) {
	widths := []int{257, 600}
	for width := 1; width <= 70; width++ {
		widths = append(widths, width)
	}
	forKernels(t, 1, func(f *fixture) {
		for _, width := range widths {
			f.Program = newProgram(1)
			test(f, width)
		}
	})
}

// sumOfClass adds the values whose position is first mod step. It is the order
// of docs/numerics.md, read from the last addition backwards.
func sumOfClass(values []float64, first, step int) float64 {
	if step < 32 {
		return sumOfClass(values, first, 2*step) + sumOfClass(values, first+step, 2*step)
	}
	sum := 0.0
	for k := first; k < len(values); k += step {
		sum += values[k]
	}
	return sum
}

func orderedMean(values []float64) float64 { return sumOfClass(values, 0, 1) / float64(len(values)) }

// scattered has so many magnitudes that most sums round.
func (f *fixture) scattered(_, _, _ int) float64 {
	return math.Ldexp(f.random.NormFloat64(), f.random.IntN(8))
}

func TestStatisticsByHand(t *testing.T) {
	forKernels(t, 1, func(f *fixture) {
		x, mean, matrix := f.floatTensor(2, 4), f.floatTensor(2, 1), f.floatTensor(4, 1)
		f.open(1)
		set(f, x, func(j, _, k int) float64 { return [][]float64{{1, 2, 3, 6}, {4, 0, 2, -2}}[j][k] })
		f.do(0, backend.Reduce{Dst: mean, Src: x, To: backend.Mean}, backend.Covariance{Dst: matrix, X: x, Mean: mean})
		expect(f, mean, func(j, _, _ int) float64 { return []float64{3, 1}[j] })
		expect(f, matrix, func(j, _, _ int) float64 { return []float64{3.5, -3.5, -3.5, 5}[j] })

		// Neighbours would lose a 1 each. Individuals 0 and 2 meet first, and cancel.
		repeat(f, x, 0x1p60, 1, -0x1p60, 1)
		f.do(0, backend.Reduce{Dst: mean, Src: x, To: backend.Mean})
		expectPerRun(f, mean, 0.5)
	})
}

func TestMeanKeepsItsOrder(t *testing.T) {
	forEveryWidth(t, func(f *fixture, width int) {
		op := backend.Reduce{Dst: f.floatTensor(2, 1), Src: f.floatTensor(2, width), To: backend.Mean}
		f.open(11)
		x := set(f, op.Src, f.scattered)
		f.do(0, op)
		expect(f, op.Dst, func(j, run, _ int) float64 { return orderedMean(x[j][run]) })

		repeat(f, op.Src, math.Copysign(0, -1))
		f.do(0, op)
		if mean := get[float64](f, op.Dst)[0][0][0]; math.Float64bits(mean) != 0 {
			f.Errorf("the mean of %d times -0 is %v, want +0", width, mean)
		}
	})
}

func TestReduceToExtremes(t *testing.T) {
	forEveryWidth(t, func(f *fixture, width int) {
		cost, lowest, highest := f.floatTensor(2, width), f.floatTensor(2, 1), f.floatTensor(2, 1)
		f.open(5)
		costs := set(f, cost, func(j, run, k int) float64 { return []float64{f.awkwardCost(j, run, k), inf}[run/4] })
		f.do(0, backend.Reduce{Dst: lowest, Src: cost, To: backend.Lowest}, backend.Reduce{Dst: highest, Src: cost, To: backend.HighestFinite})
		expect(f, lowest, func(j, run, _ int) float64 { return slices.Min(costs[j][run]) })
		expect(f, highest, func(j, run, _ int) float64 {
			return slices.Max(slices.DeleteFunc(append([]float64{-inf}, costs[j][run]...), func(c float64) bool { return c == inf }))
		})
	})
}

func TestCovariance(t *testing.T) {
	forEveryWidth(t, func(f *fixture, width int) {
		const n = 3
		op := backend.Covariance{Dst: f.floatTensor(n*n, 1), X: f.floatTensor(n, width), Mean: f.floatTensor(n, 1)}
		f.open(11)
		x := set(f, op.X, f.scattered)
		mean := set(f, op.Mean, func(j, run, _ int) float64 { return stat.Mean(x[j][run], nil) })
		f.do(0, op)
		expect(f, op.Dst, func(row, run, _ int) float64 {
			i, j, products := row/n, row%n, make([]float64, width)
			for k := range products {
				products[k] = float64((x[i][run][k] - mean[i][run][0]) * (x[j][run][k] - mean[j][run][0]))
			}
			return orderedMean(products)
		})
		if width == 1 {
			return // gonum divides by width - 1
		}
		for row, runs := range get[float64](f, op.Dst) {
			for run, got := range runs {
				want := stat.Covariance(x[row/n][run], x[row%n][run], nil) * float64(width-1) / float64(width)
				if !(math.Abs(got[0]-want) < 1e-10) {
					f.Fatalf("width %d, row %d, run %d: got %v, and gonum %v", width, row, run, got[0], want)
				}
			}
		}
	})
}
