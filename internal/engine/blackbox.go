package engine

import (
	"context"
	"hash/fnv"
	"slices"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/plan"
	"github.com/esgpu/esgpu/internal/problem/named"
	"github.com/esgpu/esgpu/internal/study"
)

// passKey is an evaluation of a run that will be done again for its populations.
type passKey struct {
	configuration *study.Configuration
	run           int64
	call          uint64
}

// blackBoxBatch evaluates the points of one batch.
type blackBoxBatch struct {
	*evolution
	ctx     context.Context
	journal study.Journal
	// passes counts the Evaluates of generation at.
	at, passes uint32
}

// tiedProgram returns what the batch runs: the job's program, or a copy that is tied to the pool.
func (e *evolution) tiedProgram(ctx context.Context) *backend.Program {
	if e.job.problem.Source == nil {
		return e.job.program.Program
	}
	b := &blackBoxBatch{evolution: e, ctx: ctx, journal: e.job.problem.Source.Journal}
	if e.checkpointer != nil && e.checkpointer.Journal() != nil {
		b.journal = e.checkpointer.Journal()
	}
	tied := *e.job.program.Program
	tied.BlackBox = b.evaluate
	return &tied
}

func (b *blackBoxBatch) evaluate(points *backend.Points) (err error) {
	if points.Generation != b.at {
		b.at, b.passes = points.Generation, 0
	}
	b.passes++
	var violations []float64
	if p := b.job.problem.Named; p != nil {
		decoded := *points
		decoded.X = slices.Clone(points.X)
		points = &decoded
		p.Decode(points.X)
		for i := 0; i < len(points.Values) && p.Constrained(); i++ {
			violations = append(violations, p.Violation(points.At(i)))
		}
	}
	defer func() {
		for i, violation := range violations {
			points.Values[i] = named.Rank(points.Values[i], violation, b.job.problem.Maximize)
		}
	}()
	runOf := func(i int) *run { return b.held[points.Positions[i/points.Width]] }
	calls, wanted := make([]uint64, len(points.Values)), make([]int, 0, len(points.Values))
	for i := range calls {
		// An infeasible point's value would not be used.
		known := violations != nil && violations[i] != 0
		if !known && (b.journal != nil || b.twice(runOf(i))) {
			calls[i] = b.call(points, i)
			if points.Values[i], known, err = b.recall(runOf(i), calls[i]); err != nil {
				return err
			}
		}
		if !known {
			wanted = append(wanted, i)
		}
	}
	b.pool.EndTurn()
	defer b.pool.TakeTurn()
	return b.pool.Evaluate(b.ctx, b.job.problem.Source, points, wanted, func(i int) error {
		return b.remember(runOf(i), calls[i], points.Values[i])
	})
}

func (b *blackBoxBatch) call(points *backend.Points, i int) uint64 {
	place := plan.AppendNumbers(nil, float64(b.job.stage), float64(b.at), float64(b.passes), float64(i%points.Width))
	hash := fnv.New64a()
	hash.Write(plan.AppendNumbers(place, points.At(i)...))
	return hash.Sum64()
}

// twice reports whether a run is done a second time, for its populations.
func (b *blackBoxBatch) twice(r *run) bool { return slices.Contains(b.chosen, r.Run) }

func (b *blackBoxBatch) recall(r *run, call uint64) (float64, bool, error) {
	if value, known := b.firstPass.LoadAndDelete(passKey{r.Configuration, r.Run, call}); known {
		return value.(float64), true, nil
	}
	if b.journal == nil {
		return 0, false, nil
	}
	return b.journal.Recall(&r.Result, call)
}

func (b *blackBoxBatch) remember(r *run, call uint64, value float64) error {
	if b.twice(r) {
		b.firstPass.Store(passKey{r.Configuration, r.Run, call}, value)
	}
	if b.journal == nil {
		return nil
	}
	if err := b.journal.Remember(&r.Result, call, value); err != nil {
		return sinkError{err}
	}
	return nil
}
