package engine

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/study"
)

// packShare: a batch is packed once one run in this many has stopped. Packing
// copies the batch, so it would not pay for a single run.
const packShare = 4

// evolution is one batch on its way through the generations.
type evolution struct {
	*runner
	// job is the batch's part of whole.
	job, whole *job
	batch      backend.Batch
	// held has the result for each position in the batch.
	held []*run
	// last is the generation by which every run stops. The logs must be drained
	// after generation due, and the curves get a point after generation curveDue.
	generation, last, due, curveDue int64
	// followed is the first generation that the traces lack.
	followed int64
	// The time up to charged has been shared among the runs.
	charged time.Time
	// total is the batch's work, of which reported has been reported, and restarts have put off deferred.
	total, reported, deferred float64
}

// start does generation 0, or goes on from saved states.
func (e *evolution) start(states [][]byte) error {
	j := e.job
	for i := range states {
		states[i] = j.restoreProgress(&j.runs[i], states[i])
	}
	e.held = make([]*run, len(j.runs))
	for i := range e.held {
		r := &j.runs[i]
		e.held[i], r.past.unsaved = r, false
		generations, evaluations := r.limits()
		e.last = max(e.last, j.program.Steps(generations, evaluations))
		e.total += r.workLeft(j.first)
	}
	if j.program.Slots == 0 {
		e.due = e.last
	}
	if e.checkpointer == nil {
		e.curveDue = math.MaxInt64
	} else if j.stage == 0 && states == nil {
		reserveCurves(j.runs, e.last)
	}
	if e.generation = j.checkpoint.generation(); e.generation > 0 {
		e.curveDue = e.generation
		return restore(e.batch, j, states)
	}
	if err := load(e.batch, j); err != nil {
		return err
	}
	return e.batch.Do(j.program.First, 0)
}

// evolve does generations until every run has stopped and been harvested.
func (e *evolution) evolve(ctx context.Context) error {
	for {
		stopping := ctx.Err()
		save := e.checkpointer != nil && e.generation > e.job.checkpoint.generation() && (stopping != nil || time.Since(e.saved) >= e.checkpointer.SaveEvery())
		if err := e.attend(save); err != nil {
			return err
		}
		if save {
			if err := e.save(); err != nil {
				return err
			}
		}
		if len(e.held) == 0 {
			return nil
		}
		if stopping != nil {
			return stopping
		}
		count := max(1, min(int64(e.batch.Pace()), e.last-e.generation, e.due-e.generation, e.curveDue-e.generation))
		if err := e.batch.Advance(uint32(e.generation+1), int(count)); err != nil {
			return err
		}
		e.generation += count
	}
}

// attend takes what is due from the batch. With tidy, it leaves no stopped run there.
func (e *evolution) attend(tidy bool) error {
	live, err := e.batch.Live()
	if err != nil {
		return err
	}
	defer e.report()
	if e.generation == e.curveDue {
		if e.curveDue, err = extendCurves(e.batch, e.job, e.held, e.generation); err != nil {
			return err
		}
	}
	stopped := len(e.held) - live
	pack := stopped*packShare >= len(e.held) || tidy && stopped > 0
	if p := e.job.program; p.Slots > 0 && (pack || e.generation == e.due) {
		if err := cmp.Or(drain(e.batch, e.job, e.held), e.follow()); err != nil {
			return err
		}
		e.due = e.generation + int64(p.Slots)
	}
	if pack {
		return e.pack()
	}
	return nil
}

func (e *evolution) report() {
	left := float64(len(e.held)) / float64(len(e.job.runs)) * float64(e.last-e.generation) / float64(e.last+1)
	done := max(e.reported, e.total*(1-left)-e.deferred)
	e.advance(done - e.reported)
	e.reported = done
}

// pack harvests the runs that have stopped, and drops them from the batch.
func (e *evolution) pack() error {
	running, err := harvest(e.batch, e.job, e.held)
	if err != nil {
		return err
	}
	e.charge()
	stopped := make([]*run, 0, len(e.held)-len(running))
	for _, r := range e.held {
		if r.Stop == backend.StopConverged {
			if err := e.job.restart(r); err != nil {
				return err
			}
		}
		if r.Stop != backend.Running {
			stopped = append(stopped, r)
		} else if r.past.stage > e.job.stage {
			e.deferred += r.workLeft(e.job.first)
			r.Curve = r.Curve[:min(len(r.Curve), study.CurvePoints(r.Generations))]
		}
	}
	if e.checkpointer != nil {
		for _, r := range stopped {
			r.endCurve()
		}
		if err := e.checkpointer.Finish(heldResults(stopped)); err != nil {
			return sinkError{err}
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
	if err := e.saveWaiting(e.whole); err != nil || len(e.held) == 0 {
		return err
	}
	e.charge()
	at := checkpointAt(e.job.stage, e.generation)
	states, err := saveStates(e.batch, e.job, e.held, at)
	if err != nil {
		return err
	}
	if err := e.checkpointer.Save(int64(at), heldResults(e.held), states); err != nil {
		return sinkError{err}
	}
	e.saved = time.Now()
	e.charged, e.job.checkpoint = e.saved, at
	return nil
}

func heldResults(runs []*run) []*study.Result {
	results := make([]*study.Result, len(runs))
	for i, r := range runs {
		results[i] = &r.Result
	}
	return results
}
