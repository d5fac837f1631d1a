// Package summary condenses runs: into the statistics of a configuration, and into the answer to a
// problem file. It imports study, stats and problem/named.
package summary

import (
	"math"
	"slices"
	"time"

	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

// Summary describes the runs of one configuration. The statistics are of each
// run's best value, over the runs that found a finite one, and NaN where undefined.
type Summary struct {
	Configuration    *study.Configuration
	Mean, SD, Median float64
	// Best is the best run; the first one, if several tie.
	Best study.Result
	// Success is the share of all runs that succeeded: NaN with no target and no known optimum.
	Success float64
	// Evaluations is the mean over all runs.
	Evaluations float64
	// NoFiniteValue counts the runs that the statistics leave out.
	NoFiniteValue int64
	// Infeasible counts those of them that found no feasible point.
	Infeasible int64
	// Time is summed over threads.
	Time time.Duration
}

// reservedValues bounds the room that is taken for a configuration's values before they come.
const reservedValues = 1 << 24

// Summarize returns a function that takes runs in plan order, and calls emit as each
// configuration is completed. Every run of a configuration must be given.
func Summarize(o *study.Schema, emit func(Summary) error) func(*study.Result) error {
	var s Summary
	var values []float64
	return func(r *study.Result) error {
		c := r.Configuration
		if c != s.Configuration {
			s, values = Summary{Configuration: c, Best: *r}, slices.Grow(values[:0], int(min(c.Runs, reservedValues)))
		}
		if math.IsNaN(r.Best) {
			s.NoFiniteValue++
		} else {
			values = append(values, r.Best)
		}
		if r.Cost() < s.Best.Cost() {
			s.Best = *r
		}
		if !r.Feasible() {
			s.Infeasible++
		}
		s.Success += r.Success(o.Tolerance)
		s.Evaluations += float64(r.Evaluations)
		s.Time += r.Time
		if r.Run < c.FirstRun+c.Runs-1 {
			return nil
		}
		s.Success /= float64(c.Runs)
		s.Evaluations /= float64(c.Runs)
		described := stats.Consume(values)
		s.Mean, s.SD, s.Median = described.Mean, described.SD, described.Median
		return emit(s)
	}
}
