package engine

import (
	"context"
	"iter"
	"time"

	"github.com/esgpu/esgpu/internal/plan"
	"github.com/esgpu/esgpu/internal/study"
)

// A Sink says which runs to do, and takes their results. Unless it is a Checkpointer, all
// its methods are called on the goroutine that called Run.
type Sink interface {
	// Pending returns the runs to do, in plan order. The sequence may be read more than once.
	Pending() (iter.Seq[study.Pending], error)
	// Begin is told the backend. When the CPU takes over from a GPU, Pending and Begin are called again.
	Begin(backend string) error
	// Finish is given runs that have stopped, in plan order.
	Finish(runs []*study.Result) error
	// Tick is told the fraction of the pending work that is done, about ten times a second.
	Tick(fraction float64) error
}

// A Checkpointer is a Sink that keeps unfinished runs too. Its Finish is given runs as soon as they stop,
// in any order, with curves and without records. Finish, Save and Load are called by many goroutines at once.
type Checkpointer interface {
	Sink
	// SaveEvery returns how long a batch runs before it saves its state. It also does so when the context ends.
	SaveEvery() time.Duration
	// Save is given the states, all of one size, of runs that have not stopped. Until
	// they restart, checkpoint is their last generation. It rises from one save of a run to the next.
	Save(checkpoint int64, runs []*study.Result, states [][]byte) error
	// Load returns a run's saved state, or nil to have the run start again.
	Load(run *study.Result) []byte
	// Journal returns what keeps the values of black boxes, or nil.
	Journal() study.Journal
}

// sinkError marks a failure that is no device's.
type sinkError struct{ error }

func (e sinkError) Unwrap() error { return e.error }

// Stream does all the plan's runs, and calls emit for each, in plan order. progress, unless nil,
// is told the fraction done about ten times a second. Both are called on the caller's goroutine.
func (e *Engine) Stream(ctx context.Context, emit func(*study.Result) error, progress func(fraction float64) error) error {
	return e.Run(ctx, &stream{ctx: ctx, plan: e.Plan, emit: emit, progress: progress})
}

// stream is the Sink of Stream. It counts what it has emitted, so that the CPU can take over from a GPU.
type stream struct {
	ctx      context.Context
	plan     *plan.Plan
	emit     func(*study.Result) error
	progress func(fraction float64) error

	emitted int64
	// configuration is that of the last run emitted, and index its position.
	configuration *study.Configuration
	index         int
}

func (s *stream) Pending() (iter.Seq[study.Pending], error) {
	spans := s.plan.Spans(s.emitted)
	return func(yield func(study.Pending) bool) {
		for span := range spans {
			if !yield(study.Pending{Span: span}) {
				return
			}
		}
	}, nil
}

func (*stream) Begin(string) error { return nil }

func (s *stream) Finish(runs []*study.Result) error {
	for _, r := range runs {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		if s.configuration != nil && r.Index == s.index {
			r.Configuration = s.configuration // other devices would make another
		}
		s.emitted, s.configuration, s.index = s.emitted+1, r.Configuration, r.Index
		if err := s.emit(r); err != nil {
			return err
		}
	}
	return nil
}

func (s *stream) Tick(fraction float64) error {
	if s.progress == nil {
		return nil
	}
	return s.progress(fraction)
}
