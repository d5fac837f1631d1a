package replay

import (
	"cmp"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/suggest"
	"github.com/esgpu/esgpu/internal/sweep"
	"github.com/esgpu/esgpu/internal/values"
)

// Ranks are the words that stand for a run, and Measures what runs can be ranked by.
var (
	Ranks    = []string{"best", "median", "worst"}
	Measures = []string{"best", "final", "evaluations"}
)

// Pick returns a stored run of a configuration, with its point. which is its
// number, or one of Ranks by one of Measures.
func Pick(f *results.Folder, configuration int, which, measure string) (*study.Result, error) {
	all := f.Study.Span(configuration)
	// Another numerics version is refused before any run is read.
	if _, err := sweep.Again(f, all, study.Settings{}); err != nil {
		return nil, err
	}
	run, err := values.Whole(which)
	switch {
	case slices.Contains(Ranks, which):
		if run, err = ranked(f, all, which, measure); err != nil {
			return nil, err
		}
	case err != nil:
		return nil, study.Refuse("run", "%q is neither a run's number nor one of best|median|worst%s", which, suggest.Hint(which, Ranks))
	case run < all.First || run >= all.End():
		return nil, study.Refuse("run", "%d is outside the range %d to %d", run, all.First, all.End()-1)
	}
	for r, err := range f.RunsIn(study.Span{Configuration: configuration, First: run, Count: 1}, results.Point) {
		if err != nil {
			return nil, err
		}
		stored := *r
		stored.X = slices.Clone(r.X)
		return &stored, nil
	}
	return nil, study.Refuse("run", "run %d of configuration %d is not stored; repeat the study's command to finish it", run, configuration)
}

// Stored counts the runs that a folder holds of a configuration.
func Stored(f *results.Folder, configuration int) int64 {
	count := f.Study.Span(configuration).Count
	for _, missing := range f.Missing() {
		if missing.Configuration == configuration {
			count -= missing.Count
		}
	}
	return count
}

// ranked returns the number of the run at a rank. Of two medians it is the better.
func ranked(f *results.Folder, all study.Span, rank, measure string) (int64, error) {
	type entry struct {
		first, second float64
		run           int64
	}
	var entries []entry
	for r, err := range f.RunsIn(all, 0) {
		if err != nil {
			return 0, err
		}
		e := entry{r.Cost(), float64(r.Evaluations), r.Run}
		switch {
		case measure == "final":
			e.first = cost(r.Configuration, r.Final)
		case measure == "evaluations" && !math.IsNaN(r.Best):
			e.first, e.second = e.second, e.first
		}
		entries = append(entries, e)
	}
	if len(entries) == 0 {
		return 0, study.Refuse("", "no run of configuration %d is stored; repeat the study's command to finish it", all.Configuration)
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.first, b.first), cmp.Compare(a.second, b.second), cmp.Compare(a.run, b.run))
	})
	return entries[slices.Index(Ranks, rank)*(len(entries)-1)/2].run, nil
}

// cost is lower for a better value, and highest for none.
func cost(c *study.Configuration, value float64) float64 {
	switch {
	case math.IsNaN(value):
		return math.Inf(1)
	case c.Maximize:
		return -value
	}
	return value
}
