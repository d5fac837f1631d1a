package engine

import (
	"cmp"
	"math"
	"slices"

	"gorgonia.org/tensor"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/stats"
)

// load writes each run's number, limits and per-run parameters to a new batch.
func load(batch backend.Batch, j *job) error {
	err := loadCourses(batch, j)
	write := func(t backend.Tensor, of func(*run) float64) {
		host := t.Host(len(j.runs))
		if t.Kind == backend.Uint32 {
			for i, data := 0, host.Uint32s(); i < len(data); i++ {
				data[i] = uint32(of(&j.runs[i]))
			}
		} else {
			for i, data := 0, host.Float64s(); i < len(data); i++ {
				data[i] = of(&j.runs[i])
			}
		}
		err = cmp.Or(err, batch.Write(t, host))
	}
	state := &j.program.RunState
	write(state.Run, func(r *run) float64 { return float64(r.Run) })
	write(state.MaxGenerations, func(r *run) float64 {
		generations, _ := r.limits()
		return float64(generations)
	})
	write(state.MaxEvaluations, func(r *run) float64 {
		_, evaluations := r.limits()
		return float64(evaluations)
	})
	write(state.Target, func(r *run) float64 {
		if math.IsNaN(r.Configuration.Target) {
			return math.Inf(-1)
		}
		return j.problem.Reachable(j.problem.Cost(r.Configuration.Target))
	})
	for i, p := range j.runs[0].Configuration.Algorithm.Params {
		if input, ok := j.program.Inputs[p.Name]; ok {
			write(input.Tensor, func(r *run) float64 { return input.Of(r.Configuration.Values[i]) })
		}
	}
	return err
}

// harvest fills in the results of the runs that have stopped, and returns the
// positions of the others. held has the result for each position in the batch.
func harvest(batch backend.Batch, j *job, held []*run, timeUp bool) (running []int, err error) {
	read := func(t backend.Tensor) *tensor.Dense {
		data, readErr := batch.Read(t)
		err = cmp.Or(err, readErr)
		return data
	}
	state := &j.program.RunState
	stop, generations, evaluations := read(state.Stop), read(state.Generations), read(state.Evaluations)
	best, final, bestX := read(state.Best), read(state.Final), read(state.BestX)
	left, leftErr := readLeavings(batch, j.program, len(held))
	if err = cmp.Or(err, leftErr); err != nil {
		return nil, err
	}
	points := bestX.Float64s()
	for i, r := range held {
		if r.Stop = backend.Stop(stop.Uint32s()[i]); r.skipped > 0 || timeUp && r.Stop == backend.Running {
			r.Stop = backend.StopTimeLimit
		} else if r.Stop == backend.Running {
			running = append(running, i)
			continue
		}
		r.Final = j.problem.Value(final.Float64s()[i])
		r.Generations = r.past.generations + int64(generations.Uint32s()[i])
		r.Evaluations = r.past.evaluations + int64(evaluations.Float64s()[i]) - r.skipped
		if r.course != nil {
			r.handover = left.handover(j.program, r, i)
		}
		if cost := best.Float64s()[i]; j.improves(r, cost) {
			r.Best, r.X = j.problem.Value(cost), make([]float64, j.problem.Dim())
			for k := range r.X {
				r.X[k] = points[k*len(held)+i]
			}
			if r.course != nil {
				r.course.Best, r.course.BestCost = slices.Clone(r.X), cost
			}
			j.problem.Decode(&r.Result)
		}
		if r.simulated.point != nil {
			j.takeSimulated(r)
		}
		if r.Stop == backend.StopNoFiniteValue && stats.Finite(r.Cost()) {
			// An earlier stage had one.
			if r.Stop = backend.StopEvaluations; r.Generations == r.Configuration.Generations {
				r.Stop = backend.StopGenerations
			}
		}
	}
	return running, nil
}

// improves reports whether the lowest cost of a run's present stage takes the place of its best from before.
func (j *job) improves(r *run, cost float64) bool {
	if r.simulated.point != nil {
		return cost <= r.simulated.cost
	}
	return r.past.stage == 0 || cost < r.Cost()
}
