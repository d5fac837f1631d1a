package benchlog

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/sweep"
)

// storedSpans returns the runs that the folder holds, in plan order.
func storedSpans(folder *results.Folder) (spans []study.Span) {
	missing := folder.Missing()
	for index := range folder.Study.Configurations {
		rest := folder.Study.Span(index)
		keep := func(end int64) {
			if end > rest.First {
				spans = append(spans, study.Span{Configuration: index, First: rest.First, Count: end - rest.First})
			}
		}
		for ; len(missing) > 0 && missing[0].Configuration == index; missing = missing[1:] {
			keep(missing[0].First)
			rest.First, rest.Count = missing[0].End(), rest.End()-missing[0].End()
		}
		keep(rest.End())
	}
	return spans
}

var errUnwanted = errors.New("no more runs are wanted")

// replay yields the runs of the spans, in order and with their traces. An error is the last thing yielded.
func replay(ctx context.Context, folder *results.Folder, spans []study.Span, threads int) iter.Seq2[*study.Result, error] {
	return func(yield func(*study.Result, error) bool) {
		for len(spans) > 0 {
			n := together(folder.Study, spans)
			if err := replayTogether(ctx, folder, spans[:n], threads, yield); err != nil {
				if !errors.Is(err, errUnwanted) {
					yield(nil, err)
				}
				return
			}
			spans = spans[n:]
		}
	}
}

// together returns how many of the spans make one plan: enough to keep the threads
// busy, few enough that their problems take little memory, and no configuration twice.
func together(o *study.Schema, spans []study.Span) int {
	const mostSpans, mostEntries = 1024, 1 << 22
	entries := 0.0
	for n, s := range spans {
		dim := o.Value(s.Configuration, study.DimField).Number
		if entries += dim * dim; n > 0 && (n == mostSpans || entries > mostEntries || s.Configuration == spans[n-1].Configuration) {
			return n
		}
	}
	return len(spans)
}

func planFor(folder *results.Folder, spans []study.Span, threads int) (*engine.Engine, error) {
	blocks := make([]study.Settings, len(spans))
	for i, s := range spans {
		var err error
		if blocks[i], err = sweep.Again(folder, s, study.Settings{}); err != nil {
			return nil, err
		}
		// A GPU would spend its time sending every value back.
		blocks[i].Trace, blocks[i].Backend, blocks[i].Threads = true, "cpu", threads
	}
	return engine.New(blocks...)
}

func replayTogether(ctx context.Context, folder *results.Folder, spans []study.Span, threads int, yield func(*study.Result, error) bool) error {
	planned, err := planFor(folder, spans, threads)
	if err != nil {
		return err
	}
	nextStored, stop := iter.Pull2(func(yield func(*study.Result, error) bool) {
		for _, s := range spans {
			for r, err := range folder.RunsIn(s, results.Point) {
				if !yield(r, err) {
					return
				}
			}
		}
	})
	defer stop()
	return planned.Stream(ctx, func(again *study.Result) error {
		stored, err, ok := nextStored()
		if !ok {
			return errors.New("more runs were done again than are stored")
		} else if err != nil {
			return err
		}
		if err := confirm(stored, again); err != nil {
			return err
		}
		r := *stored
		if r.Trace = again.Trace; !yield(&r, nil) {
			return errUnwanted
		}
		return nil
	}, nil)
}

// confirm fails unless both the run and its trace end as the stored run did.
func confirm(stored, again *study.Result) error {
	if err := results.Confirm(stored, again); err != nil {
		return err
	}
	traced, end := *again, last(again)
	traced.Evaluations, traced.Best = end.Number, end.Best
	if err := results.Confirm(stored, &traced); err != nil {
		return fmt.Errorf("the log of evaluations is incomplete: %w", err)
	}
	return nil
}

func last(r *study.Result) study.Evaluation { return r.Trace.Evaluations[len(r.Trace.Evaluations)-1] }
