package cpu

import (
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/backend"
)

func (b *batch) record(op backend.Record) {
	state, lanes := &b.program.RunState, padded(b.runs)
	row := func(t backend.Tensor) []float64 { return b.stores[t.ID].floats[:lanes] }
	stop := b.stores[state.Stop.ID].words[:lanes]
	// Padding counts as stopped, so that it never improves and is never due to stop.
	for i := b.runs; i < lanes; i++ {
		stop[i] = uint32(backend.StopGenerations)
	}
	b.recordBest(op, stop)

	survivors := op.Cost
	if op.Survivors.Present() {
		survivors = op.Survivors
	}
	low := b.lowestOf(survivors)
	b.kernels.Stamp(b.stores[state.Generations.ID].words[:lanes], stop, b.generation)
	ended := b.kernels.Charge(b.output(state.Final).floats[:lanes], b.output(state.Evaluations).floats[:lanes], low,
		row(state.MaxEvaluations), b.stores[state.MaxGenerations.ID].words[:lanes], stop,
		float64(op.Spent), float64(op.Next), float64(b.generation))
	ended = ended || op.Converged.Present() && slices.ContainsFunc(b.floatsOf(op.Converged), func(c float64) bool { return c != 0 })
	if ended || b.kernels.Reach(row(state.Best), row(state.Target), stop) ||
		op.Mean.Present() && b.kernels.Reach(row(op.Mean), row(op.MeanTarget), stop) {
		b.recordStops(op)
	}
}

func (b *batch) recordBest(op backend.Record, stop []uint32) {
	state, lanes := &b.program.RunState, len(stop)
	low, best, improved := b.lowestOf(op.Cost), b.output(state.Best).row(0, lanes), b.floats[0][:lanes]
	if b.generation == 0 {
		for run := range best {
			if backend.Stop(stop[run]) == backend.Running {
				best[run] = math.NaN() // which even +Inf improves on
			}
		}
	}
	if !b.kernels.Improve(best, improved, low, stop) {
		return
	}
	x, bestX := b.stores[op.X.ID], b.output(state.BestX)
	// Without vectors, it is faster to visit only the runs that improved.
	if op.Cost.Width == 1 && b.kernels.Vectorised() {
		for j := range state.BestX.Rows {
			b.kernels.Adopt(bestX.row(j, lanes), x.row(j, lanes), improved)
		}
		return
	}
	runs := listMarked(b.words[0], improved[:b.runs])
	winners := b.words[1][:len(runs)]
	b.kernels.Locate(winners, runs, low, b.floatsOf(op.Cost), op.Cost.Width)
	for i, run := range runs {
		copyColumn(bestX, int(run), x, int(winners[i]))
	}
}

// listMarked returns, in list, the positions of the marks that are all ones. It has no branch to mispredict.
func listMarked(list []uint32, marks []float64) []uint32 {
	n := 0
	for i, mark := range marks {
		list[n] = uint32(i)
		n += int(math.Float64bits(mark) & 1)
	}
	return list[:n]
}

func copyColumn(dst *store, to int, src *store, from int) {
	out, in := dst.floats, src.floats
	for ; to < len(out); to, from = to+dst.stride, from+src.stride {
		out[to] = in[from]
	}
}

func (b *batch) recordStops(op backend.Record) {
	var (
		state                       = &b.program.RunState
		best, target                = b.floatsOf(state.Best), b.floatsOf(state.Target)
		evaluations, maxEvaluations = b.floatsOf(state.Evaluations), b.floatsOf(state.MaxEvaluations)
		stop, maxGenerations        = b.wordsOf(state.Stop), b.wordsOf(state.MaxGenerations)
		mean, meanTarget            []float64
	)
	if op.Mean.Present() {
		mean, meanTarget = b.floatsOf(op.Mean), b.floatsOf(op.MeanTarget)
	}
	for run := range stop {
		if backend.Stop(stop[run]) != backend.Running {
			continue
		}
		// Subtracting is exact up to the largest limit, where adding would round.
		affordable := float64(op.Next) <= maxEvaluations[run]-evaluations[run]
		meanReached := mean != nil && mean[run] <= meanTarget[run]
		stop[run] = uint32(reason(best[run], target[run], meanReached, b.generation < maxGenerations[run], affordable))
		if backend.Stop(stop[run]) == backend.Running && op.Converged.Present() && b.floatsOf(op.Converged)[run] != 0 {
			stop[run] = uint32(backend.StopConverged)
		}
	}
}

func reason(best, target float64, meanReached, generationsLeft, evaluationsLeft bool) backend.Stop {
	switch {
	case best > math.MaxFloat64 && (!generationsLeft || !evaluationsLeft):
		return backend.StopNoFiniteValue
	case best <= target:
		return backend.StopTarget
	case meanReached:
		return backend.StopMeanTarget
	case !generationsLeft:
		return backend.StopGenerations
	case !evaluationsLeft:
		return backend.StopEvaluations
	default:
		return backend.Running
	}
}

func (b *batch) Live() (int, error) {
	live := 0
	for _, stop := range b.wordsOf(b.program.RunState.Stop) {
		if backend.Stop(stop) == backend.Running {
			live++
		}
	}
	return live, nil
}
