package workers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"time"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/external"
	"github.com/esgpu/esgpu/internal/study"
)

// A worker does one call at a time. It keeps a process for each command that it has met.
type worker struct {
	pool      *Pool
	number    int
	processes map[*external.Command]*external.Worker
}

// evaluate fills in the values of some points: one, unless the black box has a Batch.
func (e *worker) evaluate(ctx context.Context, h *study.BlackBox, points *backend.Points, share []int) (err error) {
	first := share[0]
	if h.Command != "" {
		points.Values[first], err = e.ask(ctx, h, points.At(first))
		return err
	}
	var x []float64
	defer func() {
		if value := recover(); value != nil {
			err = &study.PanicError{Value: value, X: x, Stack: debug.Stack()}
		}
	}()
	switch {
	case h.Func != nil:
		x = points.At(first)
		points.Values[first] = h.Func(x)
		return nil
	case h.Batch != nil:
		return callBatch(ctx, h, points, share)
	}
	return study.ErrNotJournalled
}

func callBatch(ctx context.Context, h *study.BlackBox, points *backend.Points, share []int) error {
	if len(share) == len(points.Values) {
		return h.Batch(ctx, points.X, points.Values)
	}
	x, values := make([]float64, 0, len(share)*points.Dim), make([]float64, len(share))
	for _, i := range share {
		x = append(x, points.At(i)...)
	}
	err := h.Batch(ctx, x, values)
	for k, i := range share {
		points.Values[i] = values[k]
	}
	return err
}

// commandKey lets blocks with the same command share its processes.
type commandKey struct {
	text    string
	oneShot bool
	timeout time.Duration
}

func (e *worker) ask(ctx context.Context, h *study.BlackBox, x []float64) (float64, error) {
	shared, _ := e.pool.commands.LoadOrStore(commandKey{h.Command, h.OneShot, h.Timeout},
		&external.Command{Text: h.Command, OneShot: h.OneShot, Timeout: h.Timeout, Warn: e.pool.note})
	command := shared.(*external.Command)
	if e.processes[command] == nil {
		e.processes[command] = &external.Worker{Command: command, Number: e.number}
	}
	value, err := e.processes[command].Evaluate(ctx, x)
	if failure, ok := errors.AsType[*external.Failure](err); !ok || failure.Fatal || h.OnError != study.NaNOnError {
		return value, err
	}
	if e.pool.forgiven.Add(1) <= toldInFull {
		e.pool.note(fmt.Errorf("a point counts as NaN, since %w", err))
	}
	return math.NaN(), nil
}

func (e *worker) close(ctx context.Context) (err error) {
	for _, process := range e.processes {
		err = cmp.Or(err, process.Close(ctx))
	}
	return err
}
