package cpu

import (
	"math"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
)

func TestRecordKeepsTheFirstBest(t *testing.T) {
	forWidths(t, 3, func(f *fixture, width int) {
		const runs = 5
		op := backend.Record{X: f.floatTensor(3, width), Cost: f.floatTensor(1, width), Spent: width, Next: width}
		f.open(runs)
		var best [runs]float64
		var bestX [runs][3]float64
		for generation := range uint32(6) {
			x, costs := set(f, op.X, f.uniform), set(f, op.Cost, f.awkwardCost)[0]
			f.do(generation, op)
			for run := range runs {
				for k, c := range costs[run] {
					if c < best[run] || generation == 0 && k == 0 {
						best[run], bestX[run] = c, [3]float64{x[0][run][k], x[1][run][k], x[2][run][k]}
					}
				}
			}
			expectPerRun(f, f.RunState.Best, best[:]...)
			expect(f, f.RunState.BestX, func(j, run, _ int) float64 { return bestX[run][j] })
			expect(f, f.RunState.Final, func(_, run, _ int) float64 { return slices.Min(costs[run]) })
			expect(f, f.RunState.Evaluations, func(_, _, _ int) float64 { return float64(width * int(generation+1)) })
		}
	})
}

func TestRecordStops(t *testing.T) {
	forKernels(t, 1, func(f *fixture) {
		op := backend.Record{X: f.floatTensor(1, 1), Cost: f.floatTensor(1, 1), Spent: 1, Next: 2}
		f.open(6)
		repeat(f, f.RunState.Target, -inf, 1, 0, 0, 0, 0)
		repeat[uint32](f, f.RunState.MaxGenerations, 0, 0, 0, 9, 9, 9)
		repeat[float64](f, f.RunState.MaxEvaluations, 9, 2, 2, 2, 3, 9)
		repeat(f, op.Cost, inf, 1, 1, 1, 1, inf)
		f.do(0, op)
		stops := []backend.Stop{
			backend.StopNoFiniteValue, backend.StopTarget, backend.StopGenerations, backend.StopEvaluations, backend.Running, backend.Running,
		}
		expect(f, f.RunState.Stop, func(_, run, _ int) uint32 { return uint32(stops[run]) })
		if live, err := f.batch.Live(); live != 2 || err != nil {
			f.Errorf("Live() = %d, %v, want 2", live, err)
		}

		repeat(f, op.Cost, 0.5)
		f.do(1, op)
		expectPerRun(f, f.RunState.Best, inf, 1, 1, 1, 0.5, 0.5)
		expectPerRun[uint32](f, f.RunState.Generations, 0, 0, 0, 0, 1, 1)
	})
}

func TestRecordStopsAtTheMeanTarget(t *testing.T) {
	forKernels(t, 1, func(f *fixture) {
		one := func() backend.Tensor { return f.floatTensor(1, 1) }
		op := backend.Record{X: one(), Cost: one(), Mean: one(), MeanTarget: one(), Spent: 1, Next: 1}
		f.open(6)
		repeat(f, op.Cost, inf, 0, 1, 1, 1, 1)
		repeat(f, f.RunState.Target, 0.0)
		repeat(f, op.MeanTarget, 2.0)
		repeat(f, op.Mean, 2, 2, 2, 2, 3, math.NaN())
		repeat[uint32](f, f.RunState.MaxGenerations, 0, 0, 0, 9, 9, 9)
		repeat[float64](f, f.RunState.MaxEvaluations, 1, 1, 9, 1, 9, 9)
		f.do(0, op)
		stops := []backend.Stop{
			backend.StopNoFiniteValue, backend.StopTarget, backend.StopMeanTarget, backend.StopMeanTarget, backend.Running, backend.Running,
		}
		expect(f, f.RunState.Stop, func(_, run, _ int) uint32 { return uint32(stops[run]) })

		// Now the mean is the only reason that any run has to stop.
		repeat(f, op.Mean, 2, math.NaN())
		f.do(1, op)
		stops[4] = backend.StopMeanTarget
		expect(f, f.RunState.Stop, func(_, run, _ int) uint32 { return uint32(stops[run]) })
	})
}

func TestRecordTakesFinalFromSurvivors(t *testing.T) {
	forWidths(t, 1, func(f *fixture, width int) {
		op := backend.Record{X: f.floatTensor(1, 3), Cost: f.floatTensor(1, 3), Survivors: f.floatTensor(1, width)}
		f.open(5)
		repeat(f, op.X, 7.0, 8, 9)
		repeat(f, op.Cost, 2, 0.5, 1)
		survivors := set(f, op.Survivors, f.awkwardCost)[0]
		f.do(0, op)
		expect(f, f.RunState.Final, func(_, run, _ int) float64 { return slices.Min(survivors[run]) })
		expectPerRun(f, f.RunState.Best, 0.5, 0.5, 0.5, 0.5, 0.5)
		expectPerRun[float64](f, f.RunState.BestX, 8, 8, 8, 8, 8)
	})
}

func TestRecordLeavesStoppedRunsAlone(t *testing.T) {
	forWidths(t, 2, func(f *fixture, width int) {
		op := backend.Record{X: f.floatTensor(2, width), Cost: f.floatTensor(1, width), Spent: 3, Next: 3}
		f.open(37)
		last := func(_, run, _ int) uint32 { return uint32(run % 5) }
		set(f, f.RunState.MaxGenerations, last)
		for generation := range uint32(6) {
			repeat(f, op.X, float64(generation))
			repeat(f, op.Cost, 10-float64(generation))
			f.do(generation, op)
		}
		expect(f, f.RunState.Generations, last)
		expect(f, f.RunState.BestX, func(_, run, _ int) float64 { return float64(run % 5) })
		expect(f, f.RunState.Evaluations, func(_, run, _ int) float64 { return float64(3 + run%5*3) })
		for _, t := range []backend.Tensor{f.RunState.Best, f.RunState.Final} {
			expect(f, t, func(_, run, _ int) float64 { return float64(10 - run%5) })
		}
	})
}
