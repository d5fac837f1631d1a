package summary

import (
	"fmt"
	"math"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

// Doubts gathers the runs on one problem of the user's own, to say how far their best can be trusted.
type Doubts struct {
	runs, improving int
	// costs has the finite values, lower being better, and first the lowest that any first generation had.
	costs []float64
	first float64
	// The best run's.
	bestCost               float64
	bestImproving, reached bool
	configuration          *study.Configuration
	// Advised is the run whose recommended point is the best, if the objective is noisy.
	Advised *study.Result
}

// Two values count as the same within a share of their size, or within a small amount. That is less if the whole search gained less than 1.
const (
	sameShare, sameAmount = 1e-6, 1e-8
	// A run was still improving if it gained after this share of its evaluations.
	lateShare = 0.75
	// So many runs that agree are enough, however many do not.
	enoughAgree = 5
)

func same(cost, best, gain float64) bool {
	return cost-best <= sameShare*math.Abs(best)+sameAmount*min(gain, 1)
}

// Add takes a run, with its curve.
func (d *Doubts) Add(r *study.Result) {
	d.runs++
	if advice := r.Recommended; advice != nil && stats.Finite(advice.Screening) &&
		(d.Advised == nil || r.Configuration.Cost(advice.Screening) < r.Configuration.Cost(d.Advised.Recommended.Screening)) {
		d.Advised = new(*r)
	}
	if math.IsNaN(r.Best) {
		return
	}
	cost, first, late := r.Cost(), math.Inf(1), math.Inf(1)
	for _, point := range r.Curve {
		if math.IsNaN(point.Best) {
			continue
		}
		if math.IsInf(first, 1) {
			first = r.Configuration.Cost(point.Best)
		}
		if float64(point.Evaluations) <= lateShare*float64(r.Evaluations) {
			late = r.Configuration.Cost(point.Best)
		}
	}
	improving := (r.Stop == backend.StopEvaluations || r.Stop == backend.StopGenerations || r.Stop == backend.StopTimeLimit) && !same(late, cost, first-cost)
	if improving {
		d.improving++
	}
	if len(d.costs) == 0 || first < d.first {
		d.first = first
	}
	if len(d.costs) == 0 || cost < d.bestCost {
		d.bestCost, d.bestImproving, d.configuration = cost, improving, r.Configuration
		d.reached = r.Stop == backend.StopTarget
	}
	d.costs = append(d.costs, cost)
}

// Unsettled reports whether the best run was still improving when it reached its limit.
func (d *Doubts) Unsettled() bool { return d.bestImproving }

// Notes returns the chief doubt with what to try, if there is one. There is none if the best run met its target, or if the values are noisy.
func (d *Doubts) Notes() []string {
	if len(d.costs) == 0 || d.Advised != nil {
		return nil
	}
	// A stated optimum is often rounded.
	sign, optimum := d.configuration.Cost(1), d.configuration.Optimum
	if sign*optimum-d.bestCost > 1e-4*math.Abs(optimum)+sameAmount {
		return []string{fmt.Sprintf("Doubtful: a run reached %v, which is better than the stated optimum, %v. Check that.", sign*d.bestCost, optimum)}
	} else if d.reached || !math.IsNaN(optimum) {
		return nil
	}
	agree := 0
	for _, cost := range d.costs {
		if same(cost, d.bestCost, max(d.first-d.bestCost, 0)) {
			agree++
		}
	}
	// While the runs improve, their disagreement says nothing more.
	if d.bestImproving && agree < min(enoughAgree, max(d.runs, 2)) {
		others := ""
		if d.improving > 1 {
			others = fmt.Sprintf(", as were %d of the %d runs in all", d.improving, d.runs)
		}
		return []string{"Doubtful: the best run was still improving when it reached its limit" + others + ". Try more --evaluations, or --polish."}
	}
	advice := "--algorithm portfolio, more --evaluations or more --runs"
	if d.configuration.Algorithm.Name == "portfolio" {
		advice = "more --evaluations or more --runs"
	}
	switch {
	case d.runs == 1:
		return []string{"Doubtful: one run cannot show whether there is a better point elsewhere. Try --runs 10."}
	case agree < enoughAgree && 2*agree <= d.runs:
		return []string{fmt.Sprintf("Doubtful: only %d of %d runs reached this value, so there may be a better point elsewhere. Try %s.", agree, d.runs, advice)}
	}
	return nil
}

// Measurement describes the recommended point's value.
func (d *Doubts) Measurement() string {
	advice := d.Advised.Recommended
	count, _ := d.Advised.Configuration.Param("fresh-evaluations")
	if math.IsNaN(advice.Mean) {
		return fmt.Sprintf("some of %v fresh evaluations were infeasible or not finite", count)
	}
	return fmt.Sprintf("mean %.6g with standard error %.2g, over %v fresh evaluations", advice.Mean, advice.StandardError, count)
}

// Luck is what to say of the best values of a noisy objective.
const Luck = "The objective is noisy, so a best value is only the luckiest draw. Use the recommended point."
