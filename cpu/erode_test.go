package cpu

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/esgpu/esgpu/cpu/internal/simd"
	"github.com/esgpu/esgpu/internal/backend"
)

func TestDig(t *testing.T) {
	forKernels(t, 1, func(f *fixture) {
		op := backend.AddPit{Pits: f.floatTensor(4*3, 1), Count: f.picksTensor(1), Pit: f.floatTensor(3, 1), When: f.floatTensor(1, 1)}
		f.open(4)
		before, pit := set(f, op.Pits, f.uniform), set(f, op.Pit, f.uniform)
		repeat[uint32](f, op.Count, 0, 2, 3, 9)
		repeat(f, op.When, 1.0, 0, -0.5, 1)
		f.do(0, op)
		expectPerRun[uint32](f, op.Count, 1, 2, 4, 10)
		expect(f, op.Pits, func(row, run, _ int) float64 {
			if row/3 == []int{0, -1, 3, 1}[run] {
				return pit[row%3][run][0]
			}
			return before[row][run][0]
		})
	})
}

func (f *fixture) erodeOp(width, slots int) backend.Erode {
	return backend.Erode{
		Dst: f.floatTensor(1, width), Cost: f.floatTensor(1, width), X: f.floatTensor(f.Dim(), width),
		Pits: f.floatTensor(slots*backend.PitRows(f.Dim()), 1), Count: f.picksTensor(1),
	}
}

func TestErodeFollowsTheFormula(t *testing.T) {
	const slots, runs = 3, 5
	for _, dim := range []int{1, 2, 3, 9} {
		forWidths(t, dim, func(f *fixture, width int) {
			op, rows := f.erodeOp(width, slots), backend.PitRows(dim)
			f.open(runs)
			x, costs := set(f, op.X, f.uniform), set(f, op.Cost, f.uniform)
			pits, counts := set(f, op.Pits, f.uniform), set(f, op.Count, func(_, run, _ int) uint32 { return uint32(run) })
			// The second is in place, and counts every slot.
			f.do(0, op, backend.Erode{Dst: op.Cost, Cost: op.Cost, X: op.X, Pits: op.Pits})
			counted, all := get[float64](f, op.Dst)[0], get[float64](f, op.Cost)[0]
			for i := range runs * width {
				run, k := i/width, i%width
				sums := []float64{costs[0][run][k]}
				for slot := range slots {
					pit, squared := pits[slot*rows:], 0.0
					for r := range dim {
						y := 0.0
						for j := range dim {
							y += pit[1+dim+r*dim+j][run][0] * (x[j][run][k] - pit[1+j][run][0])
						}
						squared += y * y
					}
					sums = append(sums, sums[slot]+pit[0][run][0]*math.Exp(-squared/2))
				}
				want := sums[min(counts[0][run][0], slots)]
				if !(math.Abs(counted[run][k]-want)+math.Abs(all[run][k]-sums[slots]) < 1e-14) {
					f.Fatalf("run %d, individual %d: %v and %v, want %v and %v", run, k, counted[run][k], all[run][k], want, sums[slots])
				}
			}
		})
	}
}

func TestErodeGivesValidCosts(t *testing.T) {
	cases := []struct{ cost, depth, weight, x, want float64 }{
		{1, 2, 1, 0, 3},
		{-2, 2, 1, 0, 0},
		{inf, 2, 1, 0, inf},
		{math.MaxFloat64, math.MaxFloat64, 1, 0, inf},
		{0, 2, 1, 100, 0},
		{1, 2, 1e300, 1e300, 1},
		{1, 2, inf, 0, 1},
		{1, inf, 1, 0, 1},
		{1, inf, 1, 100, 1},
		{1, math.NaN(), 1, 0, 1},
	}
	for _, dim := range []int{2, 5} {
		forKernels(t, dim, func(f *fixture) {
			op := f.erodeOp(3, 1)
			f.open(len(cases))
			repeat[uint32](f, op.Count, 1)
			set(f, op.Cost, func(_, run, _ int) float64 { return cases[run].cost })
			set(f, op.X, func(_, run, _ int) float64 { return cases[run].x })
			set(f, op.Pits, func(row, run, _ int) float64 {
				return []float64{cases[run].depth, 0, cases[run].weight}[min((row+dim-1)/dim, 2)]
			})
			f.do(0, op)
			for run, got := range get[float64](f, op.Dst)[0] {
				if c := cases[run]; !sameBits(got, []float64{c.want, c.want, c.want}) {
					f.Errorf("%+v gives %v", c, got)
				}
			}
		})
	}
}

func TestErodeIgnoresTheTile(t *testing.T) {
	for _, dim := range []int{2, 6} {
		// Some runs' pits are so narrow that they are left early, unless a neighbour's points are in them.
		erode := func(kernels *simd.Kernels, first, runs int) [][]float64 {
			f := &fixture{T: t, Program: newProgram(dim), kernels: kernels}
			op := f.erodeOp(5, 4)
			f.open(runs)
			set(f, op.X, func(row, run, k int) float64 { return math.Sin(float64(row + 7*(first+run) + 3*k)) })
			set(f, op.Pits, func(row, run, _ int) float64 { return math.Ldexp(math.Abs(math.Cos(float64(row))), first+run-4) })
			set(f, op.Count, func(_, run, _ int) uint32 { return uint32(first+run+1) % 6 })
			f.do(0, op)
			return get[float64](f, op.Dst)[0]
		}
		for _, kernels := range simd.Available() {
			for run, got := range erode(kernels, 0, 9) {
				if want := erode(simd.Available()[0], run, 1)[0]; !sameBits(got, want) {
					t.Errorf("%s, dimension %d: run %d gives %v, and alone %v", kernels.Name, dim, run, got, want)
				}
			}
		}
	}
}

func BenchmarkErode(b *testing.B) {
	const width = 20
	for _, shape := range [][3]int{{2, 32, 200}, {30, 1, 20}} {
		dim, runs, slots := shape[0], shape[1], shape[2]
		b.Run(fmt.Sprint("dim=", dim), func(b *testing.B) {
			kernels := simd.Available()[len(simd.Available())-1]
			f := &fixture{T: new(testing.T), Program: newProgram(dim), kernels: kernels, random: rand.New(rand.NewPCG(1, 2))}
			op := f.erodeOp(width, slots)
			f.open(runs)
			set(f, op.X, f.uniform)
			set(f, op.Pits, f.uniform)
			repeat(f, op.Count, uint32(slots))
			for b.Loop() {
				f.batch.erode(op)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*runs*width*slots), "ns/pit/point")
		})
	}
}
