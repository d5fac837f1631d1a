package esgpu

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/study"
)

// Progress is how far the runs have come, all taken together. With a Func or a Batch it
// counts every call so far, and otherwise the runs that have finished.
type Progress struct {
	// Fraction is the share of the budget that is spent, or no longer needed.
	Fraction    float64
	Evaluations int64
	// Best is the best value and X its point: NaN and nil until a value is finite.
	Best float64
	X    []float64
}

// watch keeps the Progress of a plan. A nil watch only runs it.
type watch struct {
	tell     func(Progress)
	maximize bool
	// calls says that the objective's calls are watched, and not the results.
	calls bool

	mu  sync.Mutex
	now Progress
}

// newWatch wraps the settings' Go function, if they have one. tell may be nil.
func newWatch(s *study.Settings, tell func(Progress)) *watch {
	single, batch := s.BlackBox.Func, s.BlackBox.Batch
	w := &watch{tell: tell, maximize: s.Maximize, calls: single != nil || batch != nil, now: Progress{Best: math.NaN()}}
	if single != nil {
		s.BlackBox.Func = func(x []float64) float64 {
			value := single(x)
			w.see(x, value, 1)
			return value
		}
	}
	if batch != nil {
		s.BlackBox.Batch = func(ctx context.Context, x, values []float64) error {
			err := batch(ctx, x, values)
			for i, dim := 0, len(x)/len(values); i < len(values) && err == nil; i++ {
				w.see(x[i*dim:][:dim], values[i], 1)
			}
			return err
		}
	}
	return w
}

// better reports whether a value is finite and beats best, which may be NaN.
func better(value, best float64, maximize bool) bool {
	if maximize {
		value, best = -value, -best
	}
	return math.Abs(value) <= math.MaxFloat64 && (value < best || math.IsNaN(best))
}

func (w *watch) see(x []float64, value float64, evaluations int64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.now.Evaluations += evaluations
	if better(value, w.now.Best, w.maximize) {
		w.now.Best, w.now.X = value, append(w.now.X[:0], x...)
	}
}

func (w *watch) at(fraction float64) Progress {
	w.mu.Lock()
	defer w.mu.Unlock()
	return Progress{fraction, w.now.Evaluations, w.now.Best, slices.Clone(w.now.X)}
}

func (w *watch) report(fraction float64) error {
	if w != nil && w.tell != nil {
		w.tell(w.at(fraction))
	}
	return nil
}

func (w *watch) run(ctx context.Context, planned *engine.Engine, emit func(Result) error) error {
	err := planned.Stream(ctx, func(r *study.Result) error {
		if w != nil && !w.calls {
			w.maximize = r.Configuration.Maximize // which a built-in may have decided
			w.see(r.X, r.Best, r.Evaluations)
		}
		return emit(resultOf(r))
	}, w.report)
	if err != nil {
		return err
	}
	return w.report(1)
}
