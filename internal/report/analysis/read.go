package analysis

import (
	"context"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

// read gives each entry its runs.
func (r *Report) read(ctx context.Context, entryOf []*Entry) error {
	var extras results.Extras
	if slices.ContainsFunc(r.Problems, func(p *Problem) bool { return p.Judged() && !p.Stops() }) {
		extras = results.Curve
	}
	if slices.ContainsFunc(r.Problems, (*Problem).showsPoint) {
		extras |= results.Point | results.Curve
	}
	tolerance := r.Folder.Study.Tolerance
	for result, err := range r.Folder.Runs(extras) {
		if err != nil {
			return err
		} else if ctx.Err() != nil {
			return ctx.Err()
		}
		e := entryOf[result.Index]
		if e == nil {
			continue
		}
		e.Problem.gather(result)
		run := Run{
			Seed: result.Configuration.Seed, Number: result.Run, Best: result.Best, Final: result.Final, Violation: result.Violation,
			Evaluations: float64(result.Evaluations), Spent: float64(result.Evaluations), Succeeded: result.Success(tolerance) == 1,
		}
		if run.Succeeded {
			if e.Successes++; !e.Problem.Stops() {
				run.Evaluations = float64(firstSuccess(*result, tolerance))
			}
		}
		e.Runs, e.Time = append(e.Runs, run), e.Time+result.Time
	}
	for _, e := range r.Entries() {
		slices.SortFunc(e.Runs, Run.compare)
	}
	return nil
}

// firstSuccess returns the evaluations at the first point of a run's curve at which it had succeeded.
func firstSuccess(run study.Result, tolerance float64) int64 {
	for _, point := range run.Curve {
		if run.Best = point.Best; run.Success(tolerance) == 1 {
			return point.Evaluations
		}
	}
	return run.Evaluations
}

// showsPoint holds where the best point is news, as for a formula or a program.
func (p *Problem) showsPoint() bool {
	return p.Example.Definition != "" || math.IsNaN(p.Example.Optimum)
}

func (p *Problem) gather(result *study.Result) {
	if p.showsPoint() {
		p.Doubts.Add(result)
	}
	if p.Example.Definition != "" {
		p.Poll.Add(result)
	} else if p.showsPoint() && stats.Finite(result.Best) && (p.Best == nil || result.Cost() < p.Best.Cost()) {
		p.Best = new(*result)
		p.Best.X = slices.Clone(result.X)
	}
}
