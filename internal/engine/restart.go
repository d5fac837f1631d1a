package engine

import (
	"context"
	"math"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

// A run that restarts goes through stages, each a program whose generations and
// run state start from nothing. What came before stays on the host, in its run.

// past is what a run had done before its present stage. Its best so far is the Result's.
type past struct {
	stage int
	// generations counts the first population too, so it is the run's number for the stage's generation 0.
	generations, evaluations int64
	// unsaved marks a run that waits for its stage, and that the checkpointer does not know to.
	unsaved bool
}

// checkpoint is how far saved runs had come: the stage times 2³², plus the generation of it
// after which they were saved. Runs that had yet to begin a stage are at its generation 0.
type checkpoint int64

func checkpointAt(stage int, generation int64) checkpoint {
	return checkpoint(int64(stage)<<32 | generation)
}

func (c checkpoint) stage() int        { return int(c >> 32) }
func (c checkpoint) generation() int64 { return int64(c & math.MaxUint32) }

// limits returns what is left of a run's limits for its present stage.
func (r *run) limits() (generations, evaluations int64) {
	return r.Configuration.Generations - r.past.generations, r.Configuration.Evaluations - r.past.evaluations
}

// workLeft estimates the work from a run's present stage on, given the program of its first.
func (r *run) workLeft(first *algorithm.Program) float64 {
	c := r.Configuration
	spent := max(float64(r.past.generations)/float64(c.Generations+1), float64(r.past.evaluations)/float64(c.Evaluations))
	return workOf(first, c) * (1 - spent)
}

// restarts reports whether a run that has converged after so many evaluations has another stage, and can afford to begin it.
func (j *job) restarts(r *run, evaluations int64) (bool, error) {
	if j.program.Restart == nil {
		return false, nil
	}
	next, err := j.program.Restart()
	return err == nil && int64(next.FirstEvaluations) <= r.Configuration.Evaluations-evaluations, err
}

// restart readies a run that has converged for the next stage, if it restarts.
func (j *job) restart(r *run) error {
	again, err := j.restarts(r, r.Evaluations)
	if again {
		r.Stop, r.past = backend.Running, past{r.past.stage + 1, r.Generations + 1, r.Evaluations, true}
	} else if !stats.Finite(r.Cost()) {
		r.Stop = backend.StopNoFiniteValue
	}
	return err
}

// runStages takes a job's runs from their checkpoint through all their restarts.
func (w *runner) runStages(ctx context.Context, j *job) error {
	now := &job{problem: j.problem, first: j.program, program: j.program, checkpoint: j.checkpoint, runs: j.runs}
	for range j.checkpoint.stage() {
		if now.program.Restart == nil {
			return w.startAgain(ctx, now)
		}
		if err := now.nextProgram(); err != nil {
			return err
		}
	}
	return w.runStage(ctx, now)
}

// startAgain does runs whose saved states are of no use.
func (w *runner) startAgain(ctx context.Context, j *job) error {
	return w.runStage(ctx, &job{problem: j.problem, first: j.first, program: j.first, runs: j.runs})
}

func (j *job) nextProgram() (err error) {
	j.program, err = j.program.Restart()
	j.stage++
	return err
}

// runStage does one stage, and then the next with the runs that restart.
func (w *runner) runStage(ctx context.Context, j *job) error {
	if err := w.runBatches(ctx, j); err != nil {
		return err
	}
	next := &job{problem: j.problem, first: j.first, program: j.program, stage: j.stage}
	var places []int
	for i, r := range j.runs {
		if r.Stop == backend.Running {
			next.runs, places = append(next.runs, r), append(places, i)
		}
	}
	if len(places) == 0 {
		return nil
	}
	if err := next.nextProgram(); err != nil {
		return err
	}
	err := w.runStage(ctx, next)
	for k, i := range places {
		j.runs[i] = next.runs[k]
	}
	return err
}

// saveWaiting has the checkpointer save those of a stage's runs that are in no batch: they wait for this stage or the next.
func (w *runner) saveWaiting(j *job) error {
	id := fingerprint(j.first.Program)
	for _, stage := range []int{j.stage, j.stage + 1} {
		var runs []*study.Result
		var states [][]byte
		at := checkpointAt(stage, 0)
		for i := range j.runs {
			if r := &j.runs[i]; r.past.unsaved && r.past.stage == stage {
				r.past.unsaved = false
				runs, states = append(runs, &r.Result), append(states, appendProgress(nil, id, r, at))
			}
		}
		if len(runs) > 0 {
			if err := w.checkpointer.Save(int64(at), runs, states); err != nil {
				return sinkError{err}
			}
		}
	}
	return nil
}
