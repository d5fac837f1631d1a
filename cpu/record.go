package cpu

import (
	"math"
	"slices"

	"github.com/esgpu/esgpu/backend"
)

func (b *batch) record(op backend.Record) {
	ledger, width := &b.program.Ledger, op.Cost.Width
	lowest, _ := b.extremes(op.Cost)
	var (
		costs, x, bestX             = b.floatsOf(op.Cost), b.stores[op.X.ID], b.output(ledger.BestX)
		best, final                 = b.output(ledger.Best).floats, b.output(ledger.Final).floats
		evaluations, maxEvaluations = b.output(ledger.Evaluations).floats, b.floatsOf(ledger.MaxEvaluations)
		generations, maxGenerations = b.wordsOf(ledger.Generations), b.wordsOf(ledger.MaxGenerations)
		stop, target                = b.wordsOf(ledger.Stop), b.floatsOf(ledger.Target)
	)
	for run, low := range lowest {
		if backend.Stop(stop[run]) != backend.Running {
			continue
		}
		if low < best[run] || b.generation == 0 {
			best[run] = low
			first := run*width + slices.Index(costs[run*width:][:width], low)
			copyColumn(bestX, run, x, first)
		}
		final[run], generations[run] = low, b.generation
		evaluations[run] += float64(op.Spent)
		// Subtracting is exact up to the largest limit, where adding would round.
		affordable := float64(op.Next) <= maxEvaluations[run]-evaluations[run]
		stop[run] = uint32(reason(best[run], target[run], b.generation < maxGenerations[run], affordable))
	}
}

func copyColumn(dst *store, to int, src *store, from int) {
	out, in := dst.floats, src.floats
	for ; to < len(out); to, from = to+dst.stride, from+src.stride {
		out[to] = in[from]
	}
}

func reason(best, target float64, generationsLeft, evaluationsLeft bool) backend.Stop {
	switch {
	case best > math.MaxFloat64 && (!generationsLeft || !evaluationsLeft):
		return backend.StopNoFiniteValue
	case best <= target:
		return backend.StopTarget
	case !generationsLeft:
		return backend.StopGenerations
	case !evaluationsLeft:
		return backend.StopEvaluations
	default:
		return backend.Running
	}
}

// extremes returns each run's lowest and highest finite cost. It keeps them,
// because a roulette usually asks about the costs that were just recorded.
func (b *batch) extremes(cost backend.Tensor) (lowest, highest []float64) {
	lowest, highest = b.lowest[:b.runs], b.highest[:b.runs]
	if s := b.stores[cost.ID]; s != b.surveyed {
		b.kernels.Extremes(lowest, highest, b.floatsOf(cost), cost.Width)
		b.surveyed = s
	}
	return lowest, highest
}

func (b *batch) Live() (int, error) {
	live := 0
	for _, stop := range b.wordsOf(b.program.Ledger.Stop) {
		if backend.Stop(stop) == backend.Running {
			live++
		}
	}
	return live, nil
}
