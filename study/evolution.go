package study

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/esgpu/esgpu/backend"
)

// packShare: a batch is packed once one run in this many has stopped. Packing
// copies the batch, so it would not pay for a single run.
const packShare = 4

// evolution is one batch on its way through the generations.
type evolution struct {
	*worker
	job   *job
	batch backend.Batch
	// held has the result for each position in the batch.
	held []*Result
	// last is the generation by which every run stops. The logs must be drained
	// after generation due, and the curves get a point after generation mark.
	generation, last, due, mark int64
	// followed is the first generation that the traces lack.
	followed int64
	// The time up to charged has been shared among the runs.
	charged, saved time.Time
	// total is the batch's work, of which reported has been reported.
	total, reported float64
}

// start does generation 0, or goes on from saved states.
func (e *evolution) start() error {
	j := e.job
	e.held = make([]*Result, len(j.results))
	for i := range e.held {
		e.held[i] = &j.results[i]
		c := e.held[i].Configuration
		e.last = max(e.last, steps(j.instance, c.Generations, c.Evaluations))
		e.total += work(j.instance, c.Generations, c.Evaluations)
	}
	if j.instance.Slots == 0 {
		e.due = e.last
	}
	if e.keeper == nil {
		e.mark = math.MaxInt64
	} else {
		reserveCurves(j.results, e.last)
	}
	if j.generation > 0 {
		states := make([][]byte, len(e.held))
		for i, r := range e.held {
			states[i] = e.keeper.Load(r)
		}
		if restorable(j, states) {
			e.generation, e.mark = j.generation, nextMark(j.generation)
			return restore(e.batch, j, states)
		}
		j.generation = 0
	}
	if err := load(e.batch, j); err != nil {
		return err
	}
	return e.batch.Do(j.instance.Program.First, 0)
}

// evolve does generations until every run has stopped and been harvested.
func (e *evolution) evolve(ctx context.Context) error {
	for {
		stopping := ctx.Err()
		save := e.keeper != nil && e.generation > e.job.generation && (stopping != nil || time.Since(e.saved) >= e.saveEvery)
		if err := e.attend(save); err != nil || len(e.held) == 0 {
			return err
		}
		if save {
			if err := e.save(); err != nil {
				return err
			}
		}
		if stopping != nil {
			return stopping
		}
		for range max(1, min(int64(e.batch.Pace()), e.last-e.generation, e.due-e.generation, e.mark-e.generation)) {
			e.generation++
			if err := e.batch.Do(e.job.instance.Program.Step, uint32(e.generation)); err != nil {
				return err
			}
		}
	}
}

// attend takes what is due from the batch. With tidy, it leaves no stopped run there.
func (e *evolution) attend(tidy bool) error {
	live, err := e.batch.Live()
	if err != nil {
		return err
	}
	left := float64(live) / float64(len(e.job.results)) * float64(e.last-e.generation) / float64(e.last+1)
	e.advance(e.total*(1-left) - e.reported)
	e.reported = e.total * (1 - left)

	if e.generation == e.mark {
		if err := extendCurves(e.batch, e.job, e.held, e.generation); err != nil {
			return err
		}
		e.mark = nextMark(e.mark)
	}
	stopped := len(e.held) - live
	pack := stopped*packShare >= len(e.held) || tidy && stopped > 0
	if in := e.job.instance; in.Slots > 0 && (pack || e.generation == e.due) {
		if err := cmp.Or(drain(e.batch, e.job, e.held), e.follow()); err != nil {
			return err
		}
		e.due = e.generation + int64(in.Slots)
	}
	if pack {
		return e.pack()
	}
	return nil
}

// pack harvests the runs that have stopped, and drops them from the batch.
func (e *evolution) pack() error {
	running, err := harvest(e.batch, e.job, e.held)
	if err != nil {
		return err
	}
	e.charge()
	if e.keeper != nil {
		stopped := make([]*Result, 0, len(e.held)-len(running))
		for _, r := range e.held {
			if r.Stop != backend.Running {
				r.endCurve()
				stopped = append(stopped, r)
			}
		}
		if err := e.keeper.Finish(stopped); err != nil {
			return keeperError{err}
		}
		e.charged = time.Now()
	}
	for to, from := range running {
		e.held[to] = e.held[from]
	}
	if e.held = e.held[:len(running)]; len(running) == 0 {
		return nil
	}
	return e.batch.Keep(running)
}

func (e *evolution) charge() {
	now := time.Now()
	for _, r := range e.held {
		r.Time += now.Sub(e.charged) / time.Duration(len(e.held))
	}
	e.charged = now
}

func (e *evolution) save() error {
	e.charge()
	states, err := snapshot(e.batch, e.job, e.held, e.generation)
	if err != nil {
		return err
	}
	if err := e.keeper.Save(e.generation, e.held, states); err != nil {
		return keeperError{err}
	}
	e.saved = time.Now()
	e.charged, e.job.generation = e.saved, e.generation
	return nil
}
