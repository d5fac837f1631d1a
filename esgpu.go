// Package esgpu runs many independent evolution-strategy runs at once. A run's
// result depends only on its options, the seed and its run number.
//
// Minimize, Run, Stream and Optimizer do one configuration. Sweep runs a grid of
// them into a results folder, and Read reads that.
package esgpu

import (
	"context"
	"iter"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/study"
)

// Result is the outcome of one run. Values are in the problem's own sign, and
// NaN where none was finite and feasible.
type Result struct {
	Run int64
	// Best is the best value ever seen and X its point. Final is the best of the last generation.
	Best, Final float64
	X           []float64
	// Generations does not count the first population.
	Generations, Evaluations int64
	Stop                     Stop
	// Violation is 0 if X meets the constraints of Problem.File, and otherwise how far it is from that.
	Violation float64
	// Recommended is nil unless the formula has noise, or the parameter "noisy" is on. Best is then only the luckiest draw.
	Recommended *Recommendation
	// Outputs are those of Problem.Simulate at X, in the file's order.
	Outputs []float64
}

// Recommendation is a point X with the Mean of fresh evaluations there, and its StandardError.
type Recommendation = study.Recommendation

func resultOf(r *study.Result) Result {
	return Result{r.Run, r.Best, r.Final, r.X, r.Generations, r.Evaluations, r.Stop, r.Violation, r.Recommended, r.Outputs}
}

// Stop says why a run ended. Its String is the word in the command's stop column.
type Stop = backend.Stop

// The reasons to stop.
const (
	StopTarget        = backend.StopTarget
	StopGenerations   = backend.StopGenerations
	StopEvaluations   = backend.StopEvaluations
	StopNoFiniteValue = backend.StopNoFiniteValue
	StopMeanTarget    = backend.StopMeanTarget
	StopConverged     = backend.StopConverged
	StopTimeLimit     = backend.StopTimeLimit
)

// InputError is the type of the error for options that are refused. Its field
// Setting is the flag at fault, without dashes, or empty; Err is the reason.
type InputError = study.InputError

// PanicError is the type of the error for a panic in a Problem's Func or Batch.
// Its fields are the panic's Value, the point X and the Stack.
type PanicError = study.PanicError

// Run returns the result of every run, in order. If ctx ends first, it returns
// the results so far and ctx's error. It waits for the calls of Func or Batch
// that are under way, and none follows.
func Run(ctx context.Context, problem Problem, options Options) ([]Result, error) {
	var results []Result
	for r, err := range Stream(ctx, problem, options) {
		if err != nil {
			return results, err
		}
		results = append(results, r)
	}
	return results, nil
}

// Stream yields the results in order as they finish, in memory that does not
// grow with their number. An error is the last thing yielded. Leaving the loop
// stops the runs.
func Stream(ctx context.Context, problem Problem, options Options) iter.Seq2[Result, error] {
	return func(yield func(Result, error) bool) {
		settings, wanted := options.settings(problem), true
		var w *watch
		if options.Progress != nil {
			w = newWatch(&settings, options.Progress)
		}
		planned, err := options.plan(settings)
		if err == nil {
			err = w.run(ctx, planned, func(r Result) error {
				if wanted = yield(r, nil); !wanted {
					return context.Canceled
				}
				return nil
			})
		}
		if err != nil && wanted {
			yield(Result{}, err)
		}
	}
}

// Eval returns the problem's value at x.
func Eval(problem Problem, x []float64) (float64, error) {
	value, _, err := engine.Eval(problem.settings(), x)
	return value, err
}
