package esgpu

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/esgpu/esgpu/internal/study"
)

// Optimizer leaves the evaluations to its caller: Ask for points, Tell their values, and
// repeat until Ask returns nil. Its runs are those that Run would do with the same values.
// It is for one goroutine at a time.
type Optimizer struct {
	search *search
	// asked is the points whose values are awaited, or nil.
	asked *question
}

// search is what the runs' goroutines share. It must not refer to the Optimizer, or that could never be collected.
type search struct {
	questions chan *question
	stop      context.CancelFunc
	// done is closed once results and err are final.
	done    chan struct{}
	results []Result
	err     error
}

type question struct {
	x, values []float64
	answered  chan struct{}
}

// NewOptimizer starts one run, or options.Runs, on a problem that has a dimension and
// bounds or a start, but no objective. Its goroutines end with the runs, with ctx, on
// Close, or once it is garbage. options.Progress and Warn are called on one of them.
func NewOptimizer(ctx context.Context, problem Problem, options Options) (*Optimizer, error) {
	if problem.Function != "" || problem.Formula != "" || problem.Func != nil || problem.Batch != nil || problem.Simulate != nil {
		return nil, study.Refuse("", "an Optimizer's problem has no objective: Tell gives the values")
	}
	s := &search{questions: make(chan *question), done: make(chan struct{})}
	// One worker asks its questions in the same order every time.
	options.Runs, options.Workers = cmp.Or(options.Runs, 1), 1
	settings := options.settings(problem)
	settings.BlackBox.Batch = s.ask
	w := newWatch(&settings, options.Progress)
	planned, err := options.plan(settings)
	if err != nil {
		return nil, err
	}
	ctx, s.stop = context.WithCancel(ctx)
	go func() {
		defer close(s.done)
		defer s.stop()
		s.err = w.run(ctx, planned, func(r Result) error {
			s.results = append(s.results, r)
			return nil
		})
	}()
	o := &Optimizer{search: s}
	runtime.AddCleanup(o, func(stop context.CancelFunc) { stop() }, s.stop)
	return o, nil
}

func (s *search) ask(ctx context.Context, x, values []float64) error {
	q := &question{x, make([]float64, len(values)), make(chan struct{})}
	select {
	case s.questions <- q:
	case <-ctx.Done():
		return ctx.Err()
	}
	select {
	case <-q.answered:
		copy(values, q.values)
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Ask returns the points to evaluate next, which are the caller's to keep or change. Until Tell,
// it returns the same ones. It returns nil once the runs have ended, for whatever reason.
func (o *Optimizer) Ask() [][]float64 {
	select {
	case <-o.search.done:
		o.asked = nil
	default:
	}
	if o.asked == nil {
		select {
		case o.asked = <-o.search.questions:
		case <-o.search.done:
			return nil
		}
	}
	return slices.Collect(slices.Chunk(slices.Clone(o.asked.x), len(o.asked.x)/len(o.asked.values)))
}

// Tell gives the values of the points that Ask returned, in their order. NaN counts as the worst.
// After an error nothing has changed.
func (o *Optimizer) Tell(values []float64) error {
	switch {
	case o.asked == nil:
		return errors.New("no points are waiting for values: call Ask first")
	case len(values) != len(o.asked.values):
		return fmt.Errorf("%d values for the %d points that Ask returned", len(values), len(o.asked.values))
	}
	copy(o.asked.values, values)
	close(o.asked.answered)
	o.asked = nil
	return nil
}

// Close ends the runs, and returns the results of those that had finished, in order. The error
// is nil if all had, and otherwise context.Canceled or whatever ended them first. It may be called again.
func (o *Optimizer) Close() ([]Result, error) {
	// The last Tell may have finished the runs, which Ask waits to see.
	o.Ask()
	o.search.stop()
	<-o.search.done
	o.asked = nil
	return o.search.results, o.search.err
}
