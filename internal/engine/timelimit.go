package engine

import (
	"context"
	"errors"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/study"
)

// When the time limit passes, each run under way is saved, if there is a Checkpointer, and then given to the sink
// as it stands, with StopTimeLimit. No other run begins, and the sink is given none that has evaluated nothing.

// clock ends at the time limit, or with the call's context.
type clock struct{ context.Context }

func (e *Engine) startClock(ctx context.Context) (clock, context.CancelFunc) {
	if e.timeLimit == 0 {
		return clock{ctx}, func() {}
	}
	limited, cancel := context.WithTimeoutCause(ctx, e.timeLimit, errTimeUp)
	return clock{limited}, cancel
}

var errTimeUp = errors.New("the time limit has passed")

func (c clock) timeUp() bool { return c.Context != nil && errors.Is(context.Cause(c), errTimeUp) }

// abandon ends the runs of a job that wait for a stage.
func (w *runner) abandon(j, whole *job) error {
	if w.checkpointer != nil {
		if err := w.saveWaiting(whole); err != nil {
			return err
		}
	}
	var ended []*study.Result
	for i := range j.runs {
		r := &j.runs[i]
		if r.Stop = backend.StopTimeLimit; begun(&r.Result) {
			if ended = append(ended, &r.Result); r.Curve != nil {
				r.endCurve()
			}
		}
	}
	return w.handIn(ended)
}

func begun(r *study.Result) bool { return r.Evaluations > 0 }
