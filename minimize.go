package esgpu

import (
	"cmp"
	"context"
	"math"

	"github.com/esgpu/esgpu/internal/study"
)

// Minimize seeks the lowest value of f in a box, which has as many variables as the longer
// of lower and upper. f is called as Problem.Func is: one call at a time, unless
// options.Workers is above 1. It does one run, or options.Runs, and returns the best.
//
// With an error, such as ctx's or a *PanicError, the result has the Best, X and
// Evaluations of all the calls so far.
func Minimize(ctx context.Context, f func(x []float64) float64, lower, upper []float64, options Options) (Result, error) {
	nothing := Result{Best: math.NaN(), Final: math.NaN()}
	if f == nil || len(lower) == 0 || len(upper) == 0 {
		return nothing, study.Refuse("", "Minimize needs a function, and lower and upper bounds")
	}
	options.Runs = cmp.Or(options.Runs, 1)
	settings := options.settings(Problem{Func: f, Dim: max(len(lower), len(upper)), Lower: lower, Upper: upper})
	w := newWatch(&settings, options.Progress)
	planned, err := options.plan(settings)
	if err != nil {
		return nothing, err
	}
	best := nothing
	err = w.run(ctx, planned, func(r Result) error {
		if best.X == nil || better(r.Best, best.Best, false) {
			best = r
		}
		return nil
	})
	if err != nil {
		seen := w.at(0)
		best = Result{Best: seen.Best, Final: math.NaN(), X: seen.X, Evaluations: seen.Evaluations}
	}
	return best, err
}
