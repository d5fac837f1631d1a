// Package esgonum makes any of esgpu's algorithms a method for gonum's optimize.Minimize.
// Of this module it imports only the root package.
package esgonum

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/esgpu/esgpu"
)

// Method is an optimize.Method that does one run from the initial location. A major iteration
// is a generation, and reports the best point so far. Settings.Concurrent spreads a
// generation's evaluations over goroutines, and changes none of the points.
type Method struct {
	// Options chooses the algorithm, and may limit the run as gonum's Settings do. Runs must be 0 or 1.
	Options esgpu.Options
	// Lower and Upper are optional bounds: one number, or one per variable.
	Lower, Upper []float64
	// Scatter ignores the initial location, and starts anywhere within the bounds.
	Scatter bool

	status optimize.Status
	err    error
}

// Uses implements optimize.Method. It needs no derivative.
func (*Method) Uses(optimize.Available) (optimize.Available, error) { return optimize.Available{}, nil }

// Init implements optimize.Method.
func (m *Method) Init(_, tasks int) int {
	m.status, m.err = optimize.NotTerminated, nil
	return tasks
}

// Status implements optimize.Statuser. Options that esgpu refuses give optimize.Failure and the reason.
func (m *Method) Status() (optimize.Status, error) { return m.status, m.err }

// Run implements optimize.Method.
func (m *Method) Run(operation chan<- optimize.Task, result <-chan optimize.Task, tasks []optimize.Task) {
	x := &exchange{operation: operation, result: result, idle: tasks, best: optimize.Location{X: slices.Clone(tasks[0].X), F: math.Inf(1)}}
	if m.status, m.err = m.search(x); !x.over {
		operation <- optimize.Task{Op: optimize.MethodDone, Location: &x.best}
	}
	x.finish()
}

var statuses = map[esgpu.Stop]optimize.Status{
	esgpu.StopTarget: optimize.FunctionThreshold, esgpu.StopMeanTarget: optimize.FunctionThreshold,
	esgpu.StopGenerations: optimize.IterationLimit, esgpu.StopEvaluations: optimize.FunctionEvaluationLimit,
	esgpu.StopConverged: optimize.MethodConverge,
}

func (m *Method) search(x *exchange) (optimize.Status, error) {
	if m.Options.Runs > 1 {
		return optimize.Failure, errors.New("esgonum: a Method does one run, so Options.Runs must be 0 or 1")
	}
	problem := esgpu.Problem{Dim: len(x.best.X), Lower: m.Lower, Upper: m.Upper}
	if !m.Scatter {
		problem.Start = slices.Clone(x.best.X)
	}
	o, err := esgpu.NewOptimizer(context.Background(), problem, m.Options)
	if err != nil {
		return optimize.Failure, err
	}
	for points := o.Ask(); points != nil && err == nil; points = o.Ask() {
		values := x.evaluate(points)
		if x.iterate(); x.over {
			break
		}
		err = o.Tell(values)
	}
	results, errClose := o.Close()
	switch err = errors.Join(err, errClose); {
	case x.over:
		return optimize.NotTerminated, nil
	case err != nil:
		return optimize.Failure, err
	case results[0].Stop == esgpu.StopNoFiniteValue:
		return optimize.Failure, errors.New("esgonum: no value was finite")
	}
	return statuses[results[0].Stop], nil
}
