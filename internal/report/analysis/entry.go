package analysis

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

// Entry is a configuration on its problem, with the runs of all its seeds.
type Entry struct {
	Problem *Problem
	// Index is the configuration's position in the plan, with the first of its seeds.
	Index int
	// Runs holds the stored runs, by seed and number. planned includes the missing ones.
	Runs               []Run
	Planned, Successes int
	// Time is summed over the runs.
	Time time.Duration
	// Summary describes the report's measure.
	Summary stats.Summary
	// Comparison is its test against the problem's reference: nil for that one, and without runs.
	Comparison *Comparison

	// reseeded holds the positions of the configurations that differ only in their seeds.
	reseeded []int
}

// Run is what a report keeps of a run.
type Run struct {
	Seed        uint64
	Number      int64
	Best, Final float64
	Violation   float64
	// Evaluations counts up to the run's success if it had one, and otherwise to its end. Spent is always the latter.
	Evaluations, Spent float64
	Succeeded          bool
}

func (a Run) compare(b Run) int {
	return cmp.Or(cmp.Compare(a.Seed, b.Seed), cmp.Compare(a.Number, b.Number))
}

// Configuration returns all of the entry's settings.
func (e *Entry) Configuration() *study.Configuration {
	return e.Problem.Report.Folder.Study.Configuration(e.Index)
}

// Setting returns the value of a setting, by its flag's name, or false if the entry has none.
func (e *Entry) Setting(name string) (param.Value, bool) {
	v := e.Problem.Report.Folder.Study.Value(e.Index, name)
	return v, !study.Absent(v)
}

// Values returns a measure of each run, in the problem's own sign. A failure, which is a run
// without a finite value or, for Evaluations, without success, has the infinity that ranks last.
func (e *Entry) Values(m Measure) []float64 {
	values := make([]float64, len(e.Runs))
	for i, run := range e.Runs {
		switch {
		case m == Best && stats.Finite(run.Best):
			values[i] = run.Best
		case m == Final && stats.Finite(run.Final):
			values[i] = run.Final
		case m == Evaluations && run.Succeeded:
			values[i] = run.Evaluations
		default:
			values[i] = math.Inf(int(e.Problem.Sign(m)))
		}
	}
	return values
}

// Describe summarises a measure. Failures count in the quantiles, but not in N, the mean or the SD.
func (e *Entry) Describe(m Measure) stats.Summary {
	values := e.Values(m)
	slices.Sort(values)
	s := stats.Describe(values)
	for i, q := range []*float64{&s.Min, &s.Q1, &s.Median, &s.Q3, &s.Max} {
		*q = stats.Quantile(values, float64(i)/4)
	}
	return s
}

func (e *Entry) Failures() int { return len(e.Runs) - e.Summary.N }

// Success returns the share of runs that succeeded, and its interval. They are NaN with nothing to judge by.
func (e *Entry) Success() (float64, stats.Interval) {
	if !e.Problem.Judged() {
		return math.NaN(), stats.Interval{Low: math.NaN(), High: math.NaN()}
	}
	return float64(e.Successes) / float64(len(e.Runs)), stats.Wilson(e.Successes, len(e.Runs))
}

// ERT is the expected running time, in evaluations. It is NaN with nothing to judge by.
func (e *Entry) ERT() float64 {
	if !e.Problem.Judged() {
		return math.NaN()
	}
	evaluations := make([]float64, len(e.Runs))
	for i, run := range e.Runs {
		evaluations[i] = run.Evaluations
	}
	return stats.ERT(evaluations, e.Successes)
}

// Spent is the mean number of evaluations in a whole run.
func (e *Entry) Spent() (mean float64) {
	for _, run := range e.Runs {
		mean += run.Spent
	}
	return mean / float64(len(e.Runs))
}

// Centre is the statistic that entries are ranked by.
func (e *Entry) Centre() float64 {
	return collect.Choose(e.Problem.Report.Test == TTest, e.Summary.Mean, e.Summary.Median)
}

// Rounding is the share of a value that a formula's rounding errors can make up: some thousands of its last bit.
const Rounding = 1e-12

// level reports whether two entries differ only by rounding.
func (e *Entry) level(other *Entry) bool {
	same := func(a, b float64) bool { return math.Abs(a-b) <= Rounding*math.Abs(a) }
	return e.Failures()+other.Failures() == 0 && same(e.Summary.Mean, other.Summary.Mean) && same(e.Summary.Median, other.Summary.Median)
}
