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
	Configuration *study.Configuration
	// Runs is less than the configuration's if some are missing.
	Runs             int64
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

// Summarize returns a function that takes runs in plan order, and then nil. It calls emit as each configuration ends.
func Summarize(o *study.Schema, emit func(Summary) error) func(*study.Result) error {
	var s Summary
	var values []float64
	end := func() error {
		if s.Runs == 0 {
			return nil
		}
		whole, described := s, stats.Consume(values)
		whole.Success, whole.Evaluations = s.Success/float64(s.Runs), s.Evaluations/float64(s.Runs)
		whole.Mean, whole.SD, whole.Median, s = described.Mean, described.SD, described.Median, Summary{}
		return emit(whole)
	}
	return func(r *study.Result) error {
		if r == nil {
			return end()
		}
		c := r.Configuration
		if c != s.Configuration {
			if err := end(); err != nil {
				return err
			}
			s, values = Summary{Configuration: c, Best: *r}, slices.Grow(values[:0], int(min(c.Runs, reservedValues)))
		}
		s.Runs++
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
		return end()
	}
}
