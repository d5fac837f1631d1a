// Package analysis is the statistics of a report: it sorts a folder's configurations into problems
// and entries, tests them against each other, ranks them, and finds which settings matter.
// docs/reports.md gives the methods. It imports results, study, selector and stats, and knows no sentence, table or figure.
package analysis

import (
	"cmp"
	"context"
	"slices"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/report/selector"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
)

// Report is the analysis of a results folder.
type Report struct {
	// Options has its defaults filled in.
	Options
	// Problems are in plan order. Runs on different problems are never pooled.
	Problems []*Problem
	// Ranking is nil unless several problems have results of the same configurations.
	Ranking *ranking

	Folder   *results.Folder
	Settings []*Setting
	// Family is the number of comparisons that Holm's correction allows for.
	Family int
}

// New reads the runs of a folder and compares them. Bad options give a *study.InputError.
func New(ctx context.Context, folder *results.Folder, options Options) (*Report, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	options.Test, options.Alpha = cmp.Or(options.Test, RankTest), cmp.Or(options.Alpha, DefaultAlpha)
	r := &Report{Options: options, Folder: folder, Settings: settingsOf(folder.Study)}
	entries, err := r.group()
	if err != nil {
		return nil, err
	}
	if err := r.read(ctx, entries); err != nil {
		return nil, err
	}
	if err := cmp.Or(r.Analyse(), ctx.Err()); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Report) Analyse() error {
	if err := r.chooseMeasure(); err != nil {
		return err
	}
	for _, p := range r.Problems {
		p.rank()
	}
	if err := r.compareAll(); err != nil {
		return err
	}
	r.Ranking = r.rankAcross()
	return nil
}

// Entries returns those of all problems, in the problems' order.
func (r *Report) Entries() (entries []*Entry) {
	for _, p := range r.Problems {
		entries = append(entries, p.Entries...)
	}
	return entries
}

// Find returns the entries that a selector matches.
func (r *Report) Find(text string) ([]*Entry, error) {
	matches, err := selector.Parse(r.Folder.Study, "", text)
	if err != nil {
		return nil, err
	}
	return collect.Filter(r.Entries(), func(e *Entry) bool { return matches(e.Index) }), nil
}

func (r *Report) chooseMeasure() error {
	if r.Measure == "" {
		// Runs that stop at a target all end on much the same value.
		r.Measure = Best
		if !slices.ContainsFunc(r.Problems, func(p *Problem) bool { return !p.Stops() }) && slices.ContainsFunc(r.Problems, (*Problem).Solved) {
			r.Measure = Evaluations
		}
	}
	if i := slices.IndexFunc(r.Problems, func(p *Problem) bool { return !p.Judged() }); i >= 0 && r.Measure == Evaluations {
		return study.Refuse("measure", "evaluations are counted up to a success, and %s has neither a target nor a known optimum", r.Problems[i].Name())
	}
	return nil
}
