package results

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"github.com/esgpu/esgpu/internal/results/disk"
	"github.com/esgpu/esgpu/internal/results/part"
	"github.com/esgpu/esgpu/internal/study"
)

const (
	// fullPart is the weight of runs that are written without waiting.
	fullPart = 12 << 20
	// A part lighter than openPart is written again with the next runs, so that a slow study leaves few files.
	openPart = 6 << 20
	// maxEncoders bounds the full parts in memory.
	maxEncoders = 3
)

// A partWriter gathers runs into parts. Any goroutine may call add, and one may call flush.
type partWriter struct {
	*claim
	// stored is told of runs once they are on the disk.
	stored   func([]study.Result)
	encoders chan struct{}

	mutex sync.Mutex
	fresh pile
	since time.Time

	open     pile
	openPath string
}

type pile struct {
	runs   []study.Result
	weight int
}

func (cl *claim) newPartWriter(stored func([]study.Result)) *partWriter {
	return &partWriter{claim: cl, stored: stored, encoders: make(chan struct{}, maxEncoders)}
}

// bare copies a run without its configuration, which may be much the larger.
func bare(r *study.Result) study.Result {
	run := *r
	run.Configuration = nil
	return run
}

func (w *partWriter) add(runs ...*study.Result) error {
	w.mutex.Lock()
	if len(w.fresh.runs) == 0 && len(runs) > 0 {
		w.since, w.fresh.runs = time.Now(), make([]study.Result, 0, fullPart/part.Weight(runs[0])+len(runs))
	}
	for _, r := range runs {
		w.fresh.runs, w.fresh.weight = append(w.fresh.runs, bare(r)), w.fresh.weight+part.Weight(r)
	}
	if w.fresh.weight < fullPart {
		w.mutex.Unlock()
		return nil
	}
	full := w.fresh.runs
	w.fresh = pile{}
	// Waiting with the mutex held stops the other threads from outrunning a slow disk.
	w.encoders <- struct{}{}
	w.mutex.Unlock()
	defer func() { <-w.encoders }()
	if err := w.writePart(newPartPath(w.dir), inPlanOrder(full)); err != nil {
		return err
	}
	w.stored(full)
	return nil
}

// flush writes the waiting runs, if the first of them has waited for so long.
func (w *partWriter) flush(patience time.Duration) error {
	w.mutex.Lock()
	fresh := w.fresh
	if len(fresh.runs) == 0 || time.Since(w.since) < patience {
		w.mutex.Unlock()
		return nil
	}
	w.fresh = pile{}
	w.mutex.Unlock()

	if w.openPath == "" {
		w.openPath = newPartPath(w.dir)
	}
	// The rows already there keep their places, for the sake of whoever is reading.
	w.open = pile{append(w.open.runs, inPlanOrder(fresh.runs)...), w.open.weight + fresh.weight}
	if err := w.writePart(w.openPath, w.open.runs); err != nil {
		return err
	}
	if w.open.weight >= openPart {
		w.open, w.openPath = pile{}, ""
	}
	w.stored(fresh.runs)
	return nil
}

// inPlanOrder sorts runs in place.
func inPlanOrder(runs []study.Result) []study.Result {
	// Sorting the runs themselves would move each one many times.
	type place struct {
		run             int64
		index, position int32
	}
	places := make([]place, len(runs))
	for i := range runs {
		places[i] = place{runs[i].Run, int32(runs[i].Index), int32(i)}
	}
	slices.SortFunc(places, func(a, b place) int { return cmp.Or(int(a.index-b.index), cmp.Compare(a.run, b.run)) })
	for i := range places {
		// Each swap brings one run to its place, around a cycle of the permutation.
		at := i
		for int(places[at].position) != i {
			from := int(places[at].position)
			runs[at], runs[from], places[at].position = runs[from], runs[at], int32(at)
			at = from
		}
		places[at].position = int32(at)
	}
	return runs
}

func (cl *claim) writePart(path string, runs []study.Result) error {
	data, err := cl.Encode(runs)
	if err != nil {
		return err
	}
	return disk.Write(path, cl.scratch, data)
}
