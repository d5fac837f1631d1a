package analysis

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

// Curves holds the best value so far in each of an entry's first runs.
type Curves struct {
	Entry *Entry
	Runs  [][]study.CurvePoint
}

// Curves reads those of at most some runs.
func (e *Entry) Curves(ctx context.Context, runs int) (Curves, error) {
	c, folder := Curves{Entry: e}, e.Problem.Report.Folder
	for _, i := range append([]int{e.Index}, e.reseeded...) {
		span := folder.Study.Span(i)
		if len(e.Runs) == e.Planned {
			span.Count = min(span.Count, int64(runs-len(c.Runs)))
		}
		for result, err := range folder.RunsIn(span, results.Curve) {
			if err != nil {
				return c, err
			}
			if c.Runs = append(c.Runs, slices.Clone(result.Curve)); len(c.Runs) == runs {
				return c, ctx.Err()
			}
		}
	}
	return c, ctx.Err()
}

// At returns each run's best value after some evaluations, sorted. A run that has stopped keeps its last.
func (c Curves) At(evaluations int64) []float64 {
	values := make([]float64, len(c.Runs))
	for i, run := range c.Runs {
		values[i] = math.Inf(int(c.Entry.Problem.Sign(Best)))
		if j := sort.Search(len(run), func(j int) bool { return run[j].Evaluations > evaluations }); j > 0 && stats.Finite(run[j-1].Best) {
			values[i] = run[j-1].Best
		}
	}
	slices.Sort(values)
	return values
}

// TimesTo returns the evaluations by which each run had reached a value, or +Inf.
func (c Curves) TimesTo(goal float64) []float64 {
	times, sign := make([]float64, len(c.Runs)), c.Entry.Problem.Sign(Best)
	for i, run := range c.Runs {
		times[i] = math.Inf(1)
		if j := slices.IndexFunc(run, func(point study.CurvePoint) bool { return sign*point.Best <= sign*goal }); j >= 0 {
			times[i] = float64(run[j].Evaluations)
		}
	}
	return times
}
