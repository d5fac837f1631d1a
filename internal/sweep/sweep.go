// Package sweep joins a plan to a results folder: it finds what is left to run, has the engine
// do that, and stores the results. It imports engine, plan, results and study, and knows no tensor.
package sweep

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"os"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/plan"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
)

// defaultSaveEvery, with half as long again for finished runs, is the work that a kill can lose.
const defaultSaveEvery = 20 * time.Second

// Options adjusts a sweep. The zero value does the whole plan, silently.
type Options struct {
	Shard results.Shard
	// SaveEvery is how long a batch runs before it saves its state; 0 means
	// defaultSaveEvery. Finished runs wait for half of it at most.
	SaveEvery time.Duration
	// Build describes the program, for the manifest.
	Build string
	// Command, unless nil, is kept in the manifest as the way to resume.
	Command *results.Command
	// Note is told what a user should hear of, such as damage or a wait. It may be called from any goroutine.
	Note func(string)
	// Progress is told the fraction done of what was missing, about ten times a second.
	Progress func(fraction float64)
	// Counted is told, just before Progress, how many of the runs that were missing have finished.
	Counted func(done, missing int64)
}

// Tally counts the runs of a sweep's shard.
type Tally struct {
	// Missing were not stored when it began, and Added are those of them that it stored.
	Missing, Added int64
	// Paused has the best so far of those that a time limit has cut short.
	Paused []study.Result
}

// Run does the runs of a plan that a folder lacks, and stores them there. It
// refuses, with a *study.InputError, a plan that leaves out work which the folder
// holds. When ctx ends it stores what is finished, saves the state of what is not,
// and returns. However it ends, the same call goes on from there.
func Run(ctx context.Context, dir string, e *engine.Engine, options Options) (Tally, error) {
	options.Shard, options.SaveEvery = cmp.Or(options.Shard, results.Everything), cmp.Or(options.SaveEvery, defaultSaveEvery)
	if options.Note == nil {
		options.Note = func(string) {}
	}
	w, err := results.NewWriter(ctx, dir, e.Schema(), e.Numerics, options.Shard, options.Note)
	if err != nil {
		return Tally{}, results.Explain(err, dir)
	}
	defer w.Release()
	s := &sink{Writer: w, options: options, plan: e.Plan, interrupted: ctx}
	tally, err := s.sweep(ctx, e)
	tally.Added, tally.Paused = w.Added(), s.paused
	return tally, results.Explain(err, dir)
}

// sink is the engine.Checkpointer of a folder.
type sink struct {
	*results.Writer
	options     Options
	plan        *plan.Plan
	interrupted context.Context

	missing []study.Span
	journal study.Journal
	session results.Session
	// wanted counts the runs that were missing at first, and finished those of them that have ended since.
	wanted   int64
	finished atomic.Int64

	pausing sync.Mutex
	paused  []study.Result
}

func (s *sink) begun() bool { return !s.session.Started.IsZero() }

func (s *sink) sweep(ctx context.Context, e *engine.Engine) (tally Tally, err error) {
	if err := s.survey(); err != nil || s.missing == nil {
		return tally, err
	}
	for _, span := range s.missing {
		tally.Missing += span.Count
	}
	s.wanted = tally.Missing
	s.journal = s.OpenJournal(s.missing)
	err = e.Run(ctx, s)
	// Work that is lost matters more than why the sweep stopped, and the log less.
	if lost := s.Writer.Finish(); lost != nil || !s.begun() {
		return tally, cmp.Or(lost, err)
	}
	s.session.Seconds, s.session.Runs = time.Since(s.session.Started).Seconds(), s.Added()
	return tally, cmp.Or(err, s.Log(context.WithoutCancel(ctx), s.session))
}

// survey finds the runs that are missing.
func (s *sink) survey() error {
	f, err := s.Survey(s.interrupted)
	if err != nil {
		return err
	}
	s.missing = missing(f, s.plan, s.options.Shard)
	if stored := f.Stored(); stored > 0 && s.missing != nil {
		s.options.Note(fmt.Sprintf("going on: %s holds %d of %d runs", f.Dir(), stored, f.Study.TotalRuns))
	}
	if s.begun() || f.Stored() == 0 && !f.HasJournal() {
		return nil
	}
	if slices.ContainsFunc(s.plan.Grids, func(g *plan.Grid) bool { return g.Settings.BlackBox.Command != "" }) {
		s.options.Note(f.Dir() + " knows the program only by the text of its command, so a changed program needs a new folder")
	}
	// A client shows only warnings, and in a notebook a function is soon changed.
	if slices.ContainsFunc(s.plan.Grids, func(g *plan.Grid) bool { return g.Settings.BlackBox.Client != nil }) {
		s.options.Note("warning: the folder's stored values are used again, and it knows the function only by its name; after a change to the function or its args, use a new folder")
	}
	return nil
}

func (s *sink) Pending() (iter.Seq[study.Pending], error) {
	if s.begun() {
		if err := s.survey(); err != nil {
			return nil, err
		}
	}
	return slices.Values(s.Writer.Pending(s.missing)), nil
}

func (s *sink) Begin(backend string) error {
	if s.begun() {
		s.session.Backend += ", then " + backend
		return nil
	}
	hostname, _ := os.Hostname() // the manifest can do without
	s.session = results.Session{
		Started: time.Now(), Build: s.options.Build, Hostname: hostname, Platform: runtime.GOOS + "/" + runtime.GOARCH,
		Backend: backend, Shard: s.options.Shard.String(), Command: s.options.Command,
	}
	return s.Log(s.interrupted, s.session)
}

func (s *sink) Finish(runs []*study.Result) error {
	runs = slices.DeleteFunc(runs, func(r *study.Result) bool {
		if r.Stop == backend.StopTimeLimit {
			s.pausing.Lock()
			defer s.pausing.Unlock()
			s.paused = append(s.paused, *r)
		}
		return r.Stop == backend.StopTimeLimit
	})
	s.finished.Add(int64(len(runs)))
	return s.Add(runs)
}

func (s *sink) SaveEvery() time.Duration { return s.options.SaveEvery }
func (s *sink) Journal() study.Journal   { return s.journal }

func (s *sink) Tick(fraction float64) error {
	if s.options.Counted != nil {
		s.options.Counted(s.finished.Load(), s.wanted)
	}
	if s.options.Progress != nil {
		s.options.Progress(fraction)
	}
	if s.interrupted.Err() != nil {
		// A long generation may keep the sweep going until it is killed.
		return s.Flush(0)
	}
	return s.Flush(s.options.SaveEvery / 2)
}
