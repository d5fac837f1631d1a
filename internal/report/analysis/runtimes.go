package analysis

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
)

// Runtimes sums up the hitting times of an entry's runs, for each of study.TargetErrors.
type Runtimes struct {
	Runs int
	// Successes counts the runs that reached a target. spent adds their evaluations up to it, and all those of the other runs.
	Successes [study.TargetCount]int
	spent     [study.TargetCount]float64
	// reached counts the pairs of a run and a target that were first reached within each of Budgets.
	reached []int
	// samples is how many runtimes each target has there, those that never end included.
	samples int
	trials  []trial
}

// BudgetsPerDecade is how finely Budgets are spaced.
const BudgetsPerDecade = 20

// Budgets are the evaluations per variable at which runtime ECDFs are known, from 1 on. Each power of ten is one.
var Budgets = func() (budgets []float64) {
	for k := range 16*BudgetsPerDecade + 1 {
		budgets = append(budgets, math.Pow10(k/BudgetsPerDecade)*math.Pow(10, float64(k%BudgetsPerDecade)/BudgetsPerDecade))
	}
	return budgets
}()

// ERT returns the expected running time to a target, which is +Inf if no run reached it.
func (rt *Runtimes) ERT(target int) float64 { return rt.spent[target] / float64(rt.Successes[target]) }

// budgetOf returns the position of the least of Budgets that allows so many evaluations.
func budgetOf(evaluations float64, dim int) int {
	return sort.Search(len(Budgets)-1, func(j int) bool { return evaluations <= Budgets[j]*float64(dim) })
}

func (rt *Runtimes) count(budget int) {
	if budget >= len(rt.reached) {
		rt.reached = append(rt.reached, make([]int, budget+1-len(rt.reached))...)
	}
	rt.reached[budget]++
}

// hitsOf falls back on the curve of a run whose hitting times are not recorded.
func hitsOf(run *study.Result) []int64 {
	hits := run.Hits.Targets
	if !run.Hits.Recorded {
		for _, point := range run.Curve {
			for len(hits) < study.TargetCount && run.Configuration.Error(point.Best) <= study.TargetErrors[len(hits)] {
				hits = append(hits, point.Evaluations)
			}
		}
	}
	return hits
}

func (rt *Runtimes) add(hits []int64, evaluations int64, dim int) {
	rt.Runs++
	rt.samples++
	budget := 0
	for k := range study.TargetCount {
		if k >= len(hits) {
			rt.spent[k] += float64(evaluations)
			continue
		}
		at := float64(hits[k])
		if rt.spent[k], rt.Successes[k] = rt.spent[k]+at, rt.Successes[k]+1; at > Budgets[budget]*float64(dim) {
			budget = budgetOf(at, dim)
		}
		rt.count(budget)
	}
}

// readRuntimes gives the contenders' entries theirs, on the problems whose optimum is known.
func (r *Report) readRuntimes(ctx context.Context) error {
	var spans []study.Span
	var entries []*Entry
	for _, c := range r.Contenders {
		for _, e := range c.Entries {
			if e.Problem.Errors() {
				e.Runtimes, spans, entries = &Runtimes{}, append(spans, e.spans()...), append(entries, e)
			}
		}
	}
	slices.SortFunc(spans, func(a, b study.Span) int { return a.Configuration - b.Configuration })
	extras := results.Hits
	if r.Inexact > 0 {
		extras |= results.Curve
	}
	random := newRandom()
	for run, err := range r.Data.Runs(spans, extras) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		e, hits := r.entryOf[run.Index], hitsOf(run)
		if r.SimulatedRestarts {
			e.Runtimes.keepTrial(hits, run.Evaluations, random)
		}
		e.Runtimes.add(hits, run.Evaluations, run.Configuration.Dim)
	}
	for _, e := range entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		e.Runtimes.simulateRestarts(e.Problem.Example.Dim)
	}
	return nil
}
