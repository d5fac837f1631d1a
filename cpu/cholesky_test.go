package cpu

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/esgpu/esgpu/internal/backend"
)

func TestCholeskyCorrelateAndUpdateAgreeWithGonum(t *testing.T) {
	for _, shape := range [][3]int{{1, 2, 1}, {3, 7, 5}, {10, 10, 9}, {41, 15, 2}, {70, 40, 1}} {
		n, width, runs := shape[0], shape[1], shape[2]
		t.Run(fmt.Sprint(shape), func(t *testing.T) {
			forKernels(t, n, func(f *fixture) {
				factor := backend.Cholesky{Factor: f.floatTensor(n, n), Pivots: f.floatTensor(n, 1), Matrix: f.floatTensor(n, n)}
				correlate := backend.Correlate{Dst: f.floatTensor(n, width), Factor: factor.Factor, Src: f.floatTensor(n, width)}
				update := backend.UpdateMatrix{
					Matrix: factor.Matrix, Diagonal: f.floatTensor(n, 1), Decay: f.floatTensor(1, 1), Path: f.floatTensor(n, 1),
					Steps: correlate.Dst, Weights: f.floatTensor(1, width), PathRate: 0.25,
				}
				f.open(runs)
				matrices := make([]*mat.SymDense, runs)
				for run := range matrices {
					matrices[run] = withSpectrum(f.random, n, func(k int) float64 { return float64(1 + k + run) })
				}
				set(f, factor.Matrix, func(i, run, j int) float64 { return matrices[run].At(i, j) })
				z, decay := set(f, correlate.Src, f.uniform), set(f, update.Decay, f.uniform)
				path, weights := set(f, update.Path, f.uniform), set(f, update.Weights, f.uniform)
				f.do(0, factor, correlate, update)

				pivots, steps := get[float64](f, factor.Pivots), get[float64](f, correlate.Dst)
				updated, diagonal := get[float64](f, update.Matrix), get[float64](f, update.Diagonal)
				near := func(what string, got, want float64) {
					if !(math.Abs(got-want) <= 1e-11*(1+math.Abs(want))) {
						f.Fatalf("%s is %v, and should be %v", what, got, want)
					}
				}
				for run, c := range matrices {
					var cholesky mat.Cholesky
					var lower mat.TriDense
					cholesky.Factorize(c)
					cholesky.LTo(&lower)
					column := func(g grid[float64], k int) *mat.VecDense {
						v := mat.NewVecDense(n, nil)
						for i := range n {
							v.SetVec(i, g[i][run][k])
						}
						return v
					}
					c.ScaleSym(decay[0][run][0], c)
					c.SymRankOne(c, update.PathRate, column(path, 0))
					for k := range width {
						var y mat.VecDense
						y.MulVec(&lower, column(z, k))
						c.SymRankOne(c, weights[0][run][k], &y)
						for i := range n {
							near("a step", steps[i][run][k], y.AtVec(i))
						}
					}
					for i := range n {
						near("a pivot", pivots[i][run][0], lower.At(i, i))
						near("the diagonal", diagonal[i][run][0], c.At(i, i))
						for j := i; j < n; j++ {
							near("an entry", updated[i][run][j], c.At(i, j))
						}
					}
				}
			})
		})
	}
}
