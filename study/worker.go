package study

import (
	"context"
	"errors"
	"time"

	"github.com/esgpu/esgpu/backend"
)

// worker takes batches through their generations on one device.
type worker struct {
	device backend.Device
	// advance reports work done.
	advance func(work float64)
	// keeper is nil unless runs are to be kept, with curves and saved states.
	keeper    Keeper
	saveEvery time.Duration
}

// run does a job in as many batches as the device needs: its memory may have
// shrunk since the job was cut.
func (w *worker) run(ctx context.Context, j *job) error {
	for rest, most := j.results, len(j.results); len(rest) > 0; {
		capacity, err := w.device.Capacity(j.instance.Program)
		if err != nil {
			return err
		}
		n := min(capacity, most, len(rest))
		switch err := w.runBatch(ctx, &job{task: j.task, instance: j.instance, generation: j.generation, results: rest[:n]}); {
		case errors.Is(err, backend.ErrSplit) && n > 1:
			// Padding can keep the capacity of a small batch from falling.
			most = n / 2
		case err != nil:
			return err
		default:
			rest = rest[n:]
		}
	}
	return w.recordPopulations(ctx, j)
}

func (w *worker) runBatch(ctx context.Context, j *job) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	now := time.Now()
	batch, err := w.device.Open(j.instance.Program, len(j.results))
	if err != nil {
		return err
	}
	e := &evolution{worker: w, job: j, batch: batch, charged: now, saved: now}
	if err := e.start(); err != nil {
		return err
	}
	return e.evolve(ctx)
}
