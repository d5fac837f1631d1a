package cpu

import (
	"math"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

// eighths keeps the arithmetic of these tests exact, whatever its order.
func (f *fixture) eighths(_, _, _ int) float64 { return float64(f.random.IntN(25)-8) / 8 }

// redrawn applies the boundary rule Redraw in generation 1.
func (f *fixture) redrawn(x float64, j, run, k int) float64 {
	if f.Lower[j] <= x && x <= f.Upper[j] {
		return x
	}
	w := philoxWords(run, k, 1, lane.PurposeRedraw+uint32(j/2))
	return lane.Between(w[j%2*2], w[j%2*2+1], f.Lower[j], f.Upper[j])
}

func TestDifferFollowsItsEquations(t *testing.T) {
	const dim = 6
	for _, width := range []int{4, 7, 33} {
		for _, base := range []string{"rand", "best", "current-to-best"} {
			forKernels(t, dim, func(f *fixture) {
				f.Boundary = backend.Redraw
				op := backend.DifferentialTrial{Trials: f.floatTensor(dim, width), X: f.floatTensor(dim, width), Control: f.floatTensor(2, width)}
				point := f.floatTensor(dim, 1)
				if base != "rand" {
					op.Best, op.FromCurrent = point, base != "best"
				}
				f.open(5)
				x, best := set(f, op.X, f.eighths), set(f, point, f.eighths)
				control := set(f, op.Control, func(_, _, _ int) float64 { return float64(f.random.IntN(5)) / 4 })
				f.do(1, op)
				expect(f, op.Trials, func(j, run, k int) float64 {
					header, row, weight := philoxWords(run, k, 1, 0), x[j][run], control[0][run][k]
					chance := float64(philoxWords(run, k, 1, uint32(1+j/4))[j%4]) / (1 << 32)
					if forced := int(uint64(header[3]) * dim >> 32); j != forced && chance >= control[1][run][k] {
						return row[k]
					}
					a, b, c := lane.Donors(header[0], header[1], header[2], uint32(k), uint32(width))
					bases := map[string]float64{"rand": row[c], "best": best[j][run][0], "current-to-best": row[k] + weight*(best[j][run][0]-row[k])}
					return f.redrawn(bases[base]+weight*(row[a]-row[b]), j, run, k)
				})
			})
		}
	}
}

func TestFlyFollowsItsEquations(t *testing.T) {
	const dim, width = 3, 19
	for _, guides := range []int{1, width} {
		forKernels(t, dim, func(f *fixture) {
			f.Boundary = backend.Redraw
			op := backend.MoveSwarm{
				X: f.floatTensor(dim, width), Velocity: f.floatTensor(dim, width), Own: f.floatTensor(dim, width), Guide: f.floatTensor(dim, guides),
				Inertia: f.floatTensor(1, 1), Cognitive: f.floatTensor(1, 1), Social: f.floatTensor(1, 1), Limit: f.floatTensor(1, 1),
			}
			limits := []float64{0.125, 1, math.MaxFloat64}
			f.open(len(limits))
			x, v, own, guide := set(f, op.X, f.eighths), set(f, op.Velocity, f.eighths), set(f, op.Own, f.eighths), set(f, op.Guide, f.eighths)
			repeat(f, op.Inertia, 0.75)
			repeat(f, op.Cognitive, 1.5)
			repeat(f, op.Social, 2.25)
			repeat(f, op.Limit, limits...)
			f.do(1, op)
			velocity := func(j, run, k int) float64 {
				w, here, most := philoxWords(run, k, 1, uint32(1+j/2)), x[j][run][k], limits[run]*(f.Upper[j]-f.Lower[j])
				r1, r2 := float64(w[j%2*2])/(1<<32), float64(w[j%2*2+1])/(1<<32)
				return max(-most, min(most, 0.75*v[j][run][k]+1.5*r1*(own[j][run][k]-here)+2.25*r2*(guide[j][run][k%guides]-here)))
			}
			expect(f, op.X, func(j, run, k int) float64 { return f.redrawn(x[j][run][k]+velocity(j, run, k), j, run, k) })
			expect(f, op.Velocity, func(j, run, k int) float64 {
				if moved := x[j][run][k] + velocity(j, run, k); moved < f.Lower[j] || moved > f.Upper[j] {
					return 0
				}
				return velocity(j, run, k)
			})
		})
	}
}

func TestBestNeighbourIsTheFirstLowestOnTheRing(t *testing.T) {
	for _, reach := range []int{1, 3} {
		forWidths(t, 1, func(f *fixture, width int) {
			op := backend.BestNeighbour{Cost: f.floatTensor(1, width), Picks: f.picksTensor(width), Reach: min(reach, width/2)}
			f.open(3)
			costs := set(f, op.Cost, f.awkwardCost)[0]
			f.do(1, op)
			expect(f, op.Picks, func(_, run, k int) uint32 {
				first := width + k - op.Reach
				near := slices.Repeat(costs[run], 3)[first:][:2*op.Reach+1]
				return uint32((first + slices.Index(near, slices.Min(near))) % width)
			})
		})
	}
}
