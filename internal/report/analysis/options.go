package analysis

import (
	"slices"

	"github.com/esgpu/esgpu/internal/report/dataset"
	"github.com/esgpu/esgpu/internal/study"
)

// Measure is the number by which runs are compared.
type Measure string

const (
	// Best is the best value that a run ever saw.
	Best Measure = "best"
	// Final is the best value of its last generation.
	Final Measure = "final"
	// Evaluations is the number that it took to succeed.
	Evaluations Measure = "evaluations"
)

// Test is the kind of test that decides. Both kinds are always computed.
type Test string

const (
	// RankTest is Wilcoxon's signed-rank test, or Mann and Whitney's for unpaired runs.
	RankTest Test = "rank"
	// TTest is the paired t test, or Welch's for unpaired runs.
	TTest Test = "t"
)

// Correction says which comparisons Holm's correction takes together.
type Correction string

// The corrections.
const (
	WholeReport Correction = "report"
	EachProblem Correction = "problem"
)

// DefaultAlpha is the usual level of significance.
const DefaultAlpha = 0.05

// Options says how to compare. The zero value will do.
type Options struct {
	// Measure, if empty, is Evaluations where all runs stop at a target and some reached it, and otherwise Best.
	Measure Measure
	// Test, if empty, is RankTest.
	Test Test
	// Unpaired treats runs as independent even where they share random numbers.
	Unpaired bool
	// Alpha bounds the chance of any false verdict in the whole report; 0 means DefaultAlpha.
	Alpha float64
	// Only, a selector, leaves out the configurations that do not match.
	Only string
	// Baseline, a selector, a name or a number, is the one configuration of each problem to test the others against, instead of the best.
	Baseline string
	// By names those of problem.Repeats that are to tell problems apart, or for the seed entries.
	By []string
	// Correction, if empty, is WholeReport unless no difference could then be significant.
	Correction Correction
	// Raw compares values even where the optimum is known, and leaves hitting times out.
	Raw bool
	// SimulatedRestarts has the runtime ECDFs start a run again whenever it ends short of a target.
	SimulatedRestarts bool
	// Recovery finds the hitting times that a folder lacks. If it is nil, they are read from the curves.
	Recovery *dataset.Recovery
}

func (o Options) check() error {
	switch {
	case !slices.Contains([]Measure{"", Best, Final, Evaluations}, o.Measure):
		return study.Refuse("measure", "%q is not best, final or evaluations", o.Measure)
	case !slices.Contains([]Test{"", RankTest, TTest}, o.Test):
		return study.Refuse("test", "%q is not rank or t", o.Test)
	case !slices.Contains([]Correction{"", WholeReport, EachProblem}, o.Correction):
		return study.Refuse("correction", "%q is not report or problem", o.Correction)
	case o.Alpha >= 0 && o.Alpha < 1:
		return nil
	}
	return study.Refuse("alpha", "%v is not between 0 and 1", o.Alpha)
}
