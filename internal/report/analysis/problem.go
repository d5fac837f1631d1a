package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/summary"
)

// Problem is a function with its parameters, dimension, bounds, start and target.
type Problem struct {
	// Entries are in plan order. ranked holds those that have runs, the best first.
	Entries, Ranked []*Entry
	// Reference is what the others are tested against: the baseline, or else the first of ranked.
	// It is nil if it has no runs.
	Reference *Entry
	// Winner is significantly better than every other entry that has runs. Often it is nil.
	Winner *Entry

	Report *Report
	// Example is one of its configurations.
	Example *study.Configuration
	// varied lists the settings in which its entries differ, and naming those that follow each head of a name.
	varied []*Setting
	naming map[string][]*Setting
	// explained is what importance has found, once it has been asked.
	explained *Importance
	// Poll has the runs of a problem file, and best the best run on another problem that shows its point.
	Poll   summary.Poll
	Doubts summary.Doubts
	Best   *study.Result
}

// Stops reports whether runs end when they succeed.
func (p *Problem) Stops() bool { return p.Example.HasMeanTarget || !math.IsNaN(p.Example.Target) }

// Judged reports whether there is anything to judge success by.
func (p *Problem) Judged() bool { return p.Stops() || !math.IsNaN(p.Example.Optimum) }

func (p *Problem) Solved() bool {
	return slices.ContainsFunc(p.Entries, func(e *Entry) bool { return e.Successes > 0 })
}

// Sign is 1 if less of a measure is better, and -1 if more is.
func (p *Problem) Sign(m Measure) float64 {
	if p.Example.Maximize && m != Evaluations {
		return -1
	}
	return 1
}

// rank summarises the entries, and puts them in order.
func (p *Problem) rank() {
	for _, e := range p.Entries {
		if e.Summary = e.Describe(p.Report.Measure); len(e.Runs) > 0 {
			p.Ranked = append(p.Ranked, e)
		}
	}
	slices.SortFunc(p.Ranked, func(a, b *Entry) int { return cmp.Or(p.order(a, b), a.Index-b.Index) })
}

// order is by the centre that suits the test, then by the share of failures, then by the mean.
func (p *Problem) order(a, b *Entry) int {
	sign := p.Sign(p.Report.Measure)
	if p.Report.Test == RankTest && a.Summary.Median != b.Summary.Median {
		return cmp.Compare(sign*a.Summary.Median, sign*b.Summary.Median)
	}
	return cmp.Or(cmp.Compare(a.Failures()*len(b.Runs), b.Failures()*len(a.Runs)), cmp.Compare(sign*a.Summary.Mean, sign*b.Summary.Mean))
}

// Standing is like order, but takes no account of rounding.
func (p *Problem) Standing(a, b *Entry) int { return collect.Choose(a.level(b), 0, p.order(a, b)) }
