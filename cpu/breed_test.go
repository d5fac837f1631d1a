package cpu

import (
	"fmt"
	"math"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

var boundaries = []backend.Boundary{backend.Unbounded, backend.Redraw, backend.Clip, backend.Reflect}

func (f *fixture) uniformPoint(purpose, generation uint32, j, run, k int) float64 {
	w := philoxWords(run, k, generation, purpose+uint32(j/2))
	return lane.Between(w[j%2*2], w[j%2*2+1], f.Lower[j], f.Upper[j])
}

func (f *fixture) confined(x float64, generation uint32, j, run, k int) float64 {
	lower, upper := f.Limits(j)
	switch {
	case !lane.Outside(x, lower, upper):
		return x
	case f.Boundary == backend.Redraw:
		return f.uniformPoint(lane.PurposeRedraw, generation, j, run, k)
	case f.Boundary == backend.Reflect:
		return lane.Reflect(x, lower, upper)
	default:
		return lane.Clip(x, lower, upper)
	}
}

func TestScatterPlaceAndFill(t *testing.T) {
	forWidths(t, 3, func(f *fixture, width int) {
		f.Start = []float64{4, 5, 6}
		x, value := f.floatTensor(3, width), f.floatTensor(1, 1)
		f.open(3)
		f.do(2, backend.InitUniform{X: x})
		expect(f, x, func(j, run, k int) float64 { return f.uniformPoint(lane.PurposeInit, 2, j, run, k) })
		f.do(0, backend.InitAtStart{X: x})
		expect(f, x, func(j, _, _ int) float64 { return f.Start[j] })
		repeat(f, value, 7.0, 8, 9)
		f.do(0, backend.Fill{Dst: x, Value: value})
		expectPerRun(f, x, 7.0, 8, 9)
	})
}

func TestGatherAndSwap(t *testing.T) {
	forWidths(t, 3, func(f *fixture, width int) {
		src, dst, other, picks := f.floatTensor(3, width), f.floatTensor(3, 9), f.floatTensor(3, 9), f.picksTensor(9)
		f.open(3)
		from, pick, before := set(f, src, f.uniform), f.setPicks(picks, width), set(f, other, f.uniform)
		f.do(1, backend.Gather{Dst: dst, Src: src, Picks: picks}, backend.Swap{A: dst, B: other})
		expect(f, other, func(j, run, k int) float64 { return from[j][run][pick[0][run][k]] })
		expect(f, dst, func(j, run, k int) float64 { return before[j][run][k] })
	})
}

func TestMutate(t *testing.T) {
	for _, dim := range []int{1, 2, 4, 9} {
		t.Run(fmt.Sprint("dim ", dim), func(t *testing.T) { forWidths(t, dim, testMutate) })
	}
}

func testMutate(f *fixture, width int) {
	op := backend.Mutate{X: f.floatTensor(f.Dim(), width), Parents: f.floatTensor(f.Dim(), 5), Picks: f.picksTensor(width), Sigma: f.floatTensor(1, 1)}
	f.open(3)
	parents, picks := set(f, op.Parents, f.uniform), f.setPicks(op.Picks, 5)
	sigma := set(f, op.Sigma, func(_, run, _ int) float64 { return 0.1 + float64(2*run) })
	for i := range uint32(12) {
		f.Boundary = boundaries[i/3]
		f.do(i, op)
		expect(f, op.X, func(j, run, k int) float64 {
			w := philoxWords(run, k, i, lane.PurposeBreed+uint32(j+2)/4)
			pair := (j + 2) % 4 &^ 1
			moved := lane.Step(parents[j][run][picks[0][run][k]], sigma[0][run][0], normals(w[pair], w[pair+1])[j%2])
			return f.confined(moved, i, j, run, k)
		})
	}
}

func TestMutateWithCauchyNoise(t *testing.T) {
	forWidths(t, 6, func(f *fixture, width int) {
		op := backend.Mutate{
			X: f.floatTensor(6, width), Parents: f.floatTensor(6, 5), Picks: f.picksTensor(width),
			Sigma: f.floatTensor(1, 1), CauchyScale: f.floatTensor(1, 1),
		}
		f.open(3)
		parents, picks := set(f, op.Parents, f.uniform), f.setPicks(op.Picks, 5)
		sigma, scale := set(f, op.Sigma, f.uniform), set(f, op.CauchyScale, f.uniform)
		f.Boundary = backend.Redraw
		f.do(1, op)
		expect(f, op.X, func(j, run, k int) float64 {
			noise := lane.Cauchy(philoxWords(run, k, 1, lane.PurposeBreed+1+uint32(j/4))[j%4]) * float32(scale[0][run][0])
			return f.confined(lane.Step(parents[j][run][picks[0][run][k]], sigma[0][run][0], noise), 1, j, run, k)
		})
	})
}

func (f *fixture) selfAdaptOp(sigmas, parents, width int) backend.SelfAdapt {
	return backend.SelfAdapt{
		X: f.floatTensor(f.Dim(), width), Sigma: f.floatTensor(sigmas, width),
		ParentX: f.floatTensor(f.Dim(), parents), ParentSigma: f.floatTensor(sigmas, parents), Picks: f.picksTensor(width),
		Floor: f.floatTensor(1, 1), Ceiling: f.floatTensor(1, 1), TauShared: f.floatTensor(1, 1), TauOwn: f.floatTensor(1, 1),
		CauchyScale: f.floatTensor(1, 1),
	}
}

func TestSelfAdapt(t *testing.T) {
	for _, sigmas := range []int{5, 1} {
		for _, inPlace := range []bool{false, true} {
			t.Run(fmt.Sprint(sigmas, " sigmas, in place ", inPlace), func(t *testing.T) {
				forWidths(t, 5, func(f *fixture, width int) { testSelfAdapt(f, width, sigmas, inPlace) })
			})
		}
	}
}

func testSelfAdapt(f *fixture, width, sigmas int, inPlace bool) {
	op := f.selfAdaptOp(sigmas, 4, width)
	f.open(3)
	picks, cauchy := f.setPicks(op.Picks, 4), op.CauchyScale
	if inPlace {
		picks = set(f, op.Picks, func(_, _, k int) uint32 { return uint32(k) })
		op.ParentX, op.ParentSigma, op.Picks = op.X, op.Sigma, backend.Tensor{}
	}
	for i := range uint32(8) {
		x, sigma, floor := set(f, op.ParentX, f.uniform), set(f, op.ParentSigma, f.uniform), set(f, op.Floor, f.uniform)
		ceiling := set(f, op.Ceiling, func(_, run, _ int) float64 { return floor[0][run][0] + 0.5 })
		tauShared, tauOwn, scale := set(f, op.TauShared, f.uniform), set(f, op.TauOwn, f.uniform), set(f, cauchy, f.uniform)
		f.Boundary, op.SigmaFirst, op.CauchyScale = boundaries[i/2], i%3 == 1, []backend.Tensor{{}, cauchy}[i%2]
		f.do(i, op)
		adapted := func(j, run, k int) float64 {
			header, w := philoxWords(run, k, i, lane.PurposeBreed), philoxWords(run, k, i, lane.PurposeBreed+1+uint32(j/2))
			own := normals(w[0], w[1])[j%2]
			if sigmas == 1 {
				own = 0
			}
			factor := lane.LogNormal(normals(header[2], header[3])[0], own, float32(tauShared[0][run][0]), float32(tauOwn[0][run][0]))
			return lane.Adapt(sigma[j][run][picks[0][run][k]], factor, floor[0][run][0], ceiling[0][run][0])
		}
		expect(f, op.Sigma, adapted)
		expect(f, op.X, func(j, run, k int) float64 {
			w, parent := philoxWords(run, k, i, lane.PurposeBreed+1+uint32(j/2)), picks[0][run][k]
			noise, step := normals(w[2], w[3])[j%2], sigma[j%sigmas][run][parent]
			if op.CauchyScale.Present() {
				noise = lane.Cauchy(w[2+j%2]) * float32(scale[0][run][0])
			}
			if op.SigmaFirst {
				step = adapted(j%sigmas, run, k)
			}
			return f.confined(lane.Step(x[j][run][parent], step, noise), i, j, run, k)
		})
	}
}

func TestExtremeStepsStayInBounds(t *testing.T) {
	forKernels(t, 4, func(f *fixture) {
		f.Lower = []float64{1, 1, 0, -backend.MaxCoordinate}
		f.Upper = []float64{1, math.Nextafter(1, 2), 1e-300, backend.MaxCoordinate}
		op := f.selfAdaptOp(4, 7, 7)
		f.open(3)
		repeat(f, op.TauShared, float64(backend.MaxTau))
		repeat(f, op.TauOwn, float64(backend.MaxTau))
		repeat(f, op.CauchyScale, backend.MaxCauchyScale)
		repeat(f, op.Ceiling, backend.MaxSigma)
		repeat(f, op.Floor, backend.MinSigma)
		repeat(f, op.ParentSigma, backend.MaxSigma, 1, backend.MinSigma)
		set(f, op.ParentX, func(j, _, _ int) float64 { return f.Upper[j] })
		set(f, op.Picks, func(_, _, k int) uint32 { return uint32(k) })
		for i := range uint32(200) {
			f.Boundary = boundaries[i%4]
			f.do(i, op, backend.Swap{A: op.Sigma, B: op.ParentSigma})
			// A value equals its clamped self only if it is inside, and not NaN.
			x, sigma := get[float64](f, op.X), get[float64](f, op.ParentSigma)
			expect(f, op.X, func(j, run, k int) float64 {
				lower, upper := f.Limits(j)
				return min(max(x[j][run][k], lower), upper)
			})
			expect(f, op.ParentSigma, func(j, run, k int) float64 {
				return min(max(sigma[j][run][k], backend.MinSigma), backend.MaxSigma)
			})
		}
	})
}

func TestPaddingCausesNoRedraw(t *testing.T) {
	forKernels(t, 1, func(f *fixture) {
		f.Boundary, f.Lower[0], f.Upper[0] = backend.Redraw, 10, 20
		op := backend.Mutate{X: f.floatTensor(1, 7), Parents: f.floatTensor(1, 2), Picks: f.picksTensor(7), Sigma: f.floatTensor(1, 1)}
		f.open(3)
		repeat(f, op.Parents, 15.0)
		repeat(f, op.Sigma, 0.1)
		f.do(1, op)
		if f.batch.redrawn != 0 {
			f.Error("words were drawn although no point left the box")
		}
	})
}
