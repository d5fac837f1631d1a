package main

import (
	"cmp"
	"io"
	"iter"
	"slices"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
)

// noteTimeLimit says what a time limit has left undone, if anything.
func noteTimeLimit(stderr io.Writer, cut, unbegun int64) {
	if cut+unbegun > 0 {
		note(stderr, "the time limit has passed: %d of the runs were cut short, and show their best so far; %d had not begun", cut, unbegun)
	}
}

// storedAndPaused yields a folder's runs, and among them in plan order those that a time limit has paused.
func storedAndPaused(folder *results.Folder, extras results.Extras, paused []study.Result) iter.Seq2[*study.Result, error] {
	order := func(a, b study.Result) int { return cmp.Or(cmp.Compare(a.Index, b.Index), cmp.Compare(a.Run, b.Run)) }
	slices.SortFunc(paused, order)
	return func(yield func(*study.Result, error) bool) {
		var last study.Result
		// All the runs of a configuration must point to the same one.
		give := func(r *study.Result) bool {
			if last.Configuration != nil && r.Index == last.Index {
				r.Configuration = last.Configuration
			}
			last.Index, last.Configuration = r.Index, r.Configuration
			return yield(r, nil)
		}
		for r, err := range folder.Runs(extras) {
			if err != nil {
				yield(nil, err)
				return
			}
			for ; len(paused) > 0 && order(paused[0], *r) < 0; paused = paused[1:] {
				if !give(&paused[0]) {
					return
				}
			}
			if !give(r) {
				return
			}
		}
		for i := 0; i < len(paused) && give(&paused[i]); i++ {
		}
	}
}
