package engine

import (
	"math"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/study"
)

// reserveCurves gives runs of so many generations room for their curves, in one allocation.
func reserveCurves(runs []run, generations int64) {
	// A higher limit is seldom reached.
	room := study.CurvePoints(min(generations, 4096)) + 1
	points := make([]study.CurvePoint, room*len(runs))
	for i := range runs {
		runs[i].Curve = points[i*room:][:0:room]
	}
}

// extendCurves adds a point to the curve of each held run that is due one after this
// generation of its stage. It returns the next generation after which one is.
func extendCurves(batch backend.Batch, j *job, held []*run, generation int64) (next int64, err error) {
	p := j.program
	best, err := bestCosts(batch, p.Program)
	if err != nil {
		return 0, err
	}
	next, spent := math.MaxInt64, int64(p.FirstEvaluations)+generation*int64(p.StepEvaluations)
	for i, cost := range best {
		r := held[i]
		g := r.past.generations + generation
		if n := len(r.Curve); n == 0 || study.NextCurveGeneration(r.Curve[n-1].Generation) == g {
			value := r.Best
			if j.improves(r, cost) {
				value = j.problem.Value(cost)
			}
			r.Curve = append(r.Curve, study.CurvePoint{Generation: g, Evaluations: r.past.evaluations + spent, Best: value})
		}
		next = min(next, study.NextCurveGeneration(g)-r.past.generations)
	}
	return next, nil
}

// bestCosts returns RunState.Best, valid until the batch is next used. On the CPU
// a tensor to hold the copy would cost a fair share of a generation.
func bestCosts(batch backend.Batch, p *backend.Program) ([]float64, error) {
	if near, ok := batch.(interface{ BestCosts() []float64 }); ok {
		return near.BestCosts(), nil
	}
	best, err := batch.Read(p.RunState.Best)
	if err != nil {
		return nil, err
	}
	return best.Float64s(), nil
}

// endCurve makes a stopped run's curve end on its last generation, though its batch went on.
func (r *run) endCurve() {
	r.Curve = append(r.Curve[:study.CurvePoints(r.Generations-1)], study.CurvePoint{Generation: r.Generations, Evaluations: r.Evaluations, Best: r.Best})
}
