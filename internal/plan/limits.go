package plan

import (
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

// checkTargets refuses targets that are wrong whatever the problem.
func checkTargets(s *study.Settings) error {
	switch {
	case len(s.Targets) > 0 && len(s.TargetErrors) > 0:
		return study.Refuse(study.TargetErrorField, "give --target or --target-error, not both")
	case slices.ContainsFunc(s.Targets, func(t float64) bool { return !stats.Finite(t) }):
		return study.Refuse("target", "a target must be finite")
	case slices.ContainsFunc(s.TargetErrors, func(e float64) bool { return !stats.Finite(e) || e < 0 }):
		return study.Refuse(study.TargetErrorField, "must be a finite number of at least 0")
	}
	return distinct(study.TargetErrorField, s.TargetErrors)
}

// A goal is a target, and the error that it stands for. Each is NaN if it was not given.
type goal struct{ target, error float64 }

// goalsOf returns the axis of targets for a problem.
func goalsOf(s *study.Settings, t *Problem) ([]goal, error) {
	var goals []goal
	for _, target := range s.Targets {
		goals = append(goals, goal{target, math.NaN()})
	}
	seen := map[float64]float64{}
	for _, e := range s.TargetErrors {
		if math.IsNaN(t.Optimum) {
			return nil, study.Refuse(study.TargetErrorField, "the optimum of %s is not known here; give a --target, or for your own function an --optimum", t.Name)
		}
		// Rounding must not let a run stop with an error above e.
		best := t.Cost(t.Optimum)
		cost := best + e
		if cost-best > e {
			cost = math.Nextafter(cost, best)
		}
		if other, taken := seen[cost]; taken {
			return nil, study.Refuse(study.TargetErrorField, "%v and %v round to the same target beside the optimum of %s, %v", other, e, t.Name, t.Optimum)
		}
		seen[cost], goals = e, append(goals, goal{t.Value(cost), e})
	}
	return orDefault(goals, goal{math.NaN(), math.NaN()}), nil
}

// budgetsOf returns the axis of limits on evaluations for a dimension. It is empty if none was given.
func budgetsOf(s *study.Settings, dim int) ([]int64, error) {
	if len(s.EvaluationsPerDim) == 0 {
		return s.Evaluations, nil
	}
	budgets, given := slices.Clone(s.Evaluations), map[int64]bool{}
	for _, n := range s.Evaluations {
		given[n] = true
	}
	for _, each := range s.EvaluationsPerDim {
		if each > backend.MaxEvaluations/int64(dim) {
			return nil, study.Refuse("evaluations", "%d for each of %d variables is more than %d", each, dim, int64(backend.MaxEvaluations))
		}
		if n := each * int64(dim); !given[n] {
			budgets = append(budgets, n)
		}
	}
	return budgets, nil
}
