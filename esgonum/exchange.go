package esgonum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"
)

// exchange is a method's side of optimize.Minimize's channels.
type exchange struct {
	operation chan<- optimize.Task
	result    <-chan optimize.Task
	idle      []optimize.Task

	// best is the best point so far, and unreported says that no major iteration has had it.
	best       optimize.Location
	unreported bool
	// over says that Minimize has ended the search.
	over bool
}

// evaluate returns the values of the points, unless the search ends first.
func (x *exchange) evaluate(points [][]float64) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, len(points))
	for sent, received := 0, 0; received < len(points) && !x.over; {
		if last := len(x.idle) - 1; last >= 0 && sent < len(points) {
			task := x.idle[last]
			task.ID, task.Op, x.idle = sent, optimize.FuncEvaluation, x.idle[:last]
			copy(task.X, points[sent])
			x.operation <- task
			sent++
		} else if task := x.receive(); !x.over {
			values[task.ID], x.idle = task.F, append(x.idle, task)
			received++
		}
	}
	// In their own order, so that a tie does not go to the quicker goroutine.
	for i, value := range values {
		x.consider(points[i], value)
	}
	return values
}

func (x *exchange) consider(point []float64, value float64) {
	if value < x.best.F && !math.IsInf(value, -1) {
		x.best.F, x.unreported = value, true
		copy(x.best.X, point)
	}
}

func (x *exchange) receive() optimize.Task {
	task := <-x.result
	x.over = task.Op == optimize.PostIteration
	return task
}

// iterate reports the best point, unless the search is over.
func (x *exchange) iterate() {
	if !x.over {
		x.report()
		x.receive()
	}
}

func (x *exchange) report() {
	x.unreported = false
	x.operation <- optimize.Task{Op: optimize.MajorIteration, Location: &optimize.Location{X: slices.Clone(x.best.X), F: x.best.F}}
}

// finish takes in the evaluations that were under way, and closes the exchange as optimize.Method demands.
func (x *exchange) finish() {
	for task := range x.result {
		if task.Op == optimize.FuncEvaluation {
			x.consider(task.X, task.F)
		}
	}
	if x.unreported {
		x.report()
	}
	close(x.operation)
}
