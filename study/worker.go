package study

import (
	"context"
	"errors"
	"time"

	"github.com/esgpu/esgpu/backend"
)

// packShare: a batch is packed once one run in this many has stopped. Packing
// copies the batch, so it would not pay for a single run.
const packShare = 4

// worker takes batches through their generations on one device.
type worker struct {
	device backend.Device
	// advance reports work done.
	advance func(work float64)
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
		switch err := w.runBatch(ctx, &job{task: j.task, instance: j.instance, results: rest[:n]}); {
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
	began, program := time.Now(), j.instance.Program
	batch, err := w.device.Open(program, len(j.results))
	if err != nil {
		return err
	}
	if err := load(batch, j); err != nil {
		return err
	}
	if err := batch.Do(program.First, 0); err != nil {
		return err
	}
	if err := w.evolve(ctx, batch, j); err != nil {
		return err
	}
	shareTime(j.results, time.Since(began))
	return nil
}

// evolve does generations until every run has stopped and been harvested.
func (w *worker) evolve(ctx context.Context, batch backend.Batch, j *job) error {
	held := make([]*Result, len(j.results))
	var last int64
	var total, reported float64
	for i := range held {
		held[i] = &j.results[i]
		c := held[i].Configuration
		last = max(last, steps(j.instance, c.Generations, c.Evaluations))
		total += work(j.instance, c.Generations, c.Evaluations)
	}
	// due is the generation after which the logs must next be drained.
	due := last
	if len(j.instance.Logs) > 0 {
		due = 0
	}
	for generation := int64(0); ; {
		live, err := batch.Live()
		if err != nil {
			return err
		}
		left := float64(live) / float64(len(j.results)) * float64(last-generation) / float64(last+1)
		w.advance(total*(1-left) - reported)
		reported = total * (1 - left)

		pack := (len(held)-live)*packShare >= len(held)
		if pack || generation == due {
			if err := drain(batch, j, held); err != nil {
				return err
			}
			if len(j.instance.Logs) > 0 {
				due = generation + int64(j.instance.Slots)
			}
		}
		if pack {
			running, err := harvest(batch, j, held)
			if err != nil || live == 0 {
				return err
			}
			if err := batch.Keep(running); err != nil {
				return err
			}
			for to, from := range running {
				held[to] = held[from]
			}
			held = held[:len(running)]
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		for range max(1, min(int64(batch.Pace()), last-generation, due-generation)) {
			generation++
			if err := batch.Do(j.instance.Program.Step, uint32(generation)); err != nil {
				return err
			}
		}
	}
}

func shareTime(results []Result, elapsed time.Duration) {
	var evaluations float64
	for i := range results {
		evaluations += float64(results[i].Evaluations)
	}
	for i := range results {
		results[i].Time = time.Duration(float64(elapsed) * float64(results[i].Evaluations) / evaluations)
	}
}
