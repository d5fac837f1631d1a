// Package dataset joins what a report is about: results folders, and other programs' logs. It gives
// them one schema, and recovers the hitting times that older folders lack. It imports logread, results and study.
package dataset

import (
	"errors"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/report/benchlog/logread"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
)

// Set is the configurations of its Sources, one after another.
type Set struct {
	Study   *study.Schema
	Sources []*Source
}

// A Source has a Folder or else Logs.
type Source struct {
	Name   string
	Folder *results.Folder
	Logs   *logread.Logs
	// first is the number of its first configuration in the set.
	first     int
	recovered map[runID]study.Hits
}

func (s *Source) schema() *study.Schema {
	if s.Folder != nil {
		return s.Folder.Study
	}
	return s.Logs.Study
}

// Of returns the set of one folder.
func Of(f *results.Folder) *Set {
	return &Set{f.Study, []*Source{{Name: filepath.Base(f.Dir()), Folder: f}}}
}

// Open reads results folders and logs. Bad input gives a *study.InputError.
func Open(paths ...string) (*Set, error) {
	set, tolerance := &Set{}, 0.0
	var schemas []*study.Schema
	var names []string
	total := 0
	for i, path := range paths {
		s, err := open(path)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(paths[:i], func(other string) bool { return sameFile(path, other) }) {
			return nil, study.Refuse("", "%s is given twice", path)
		}
		if s.Name, s.first = shortName(path, paths), total; s.Logs != nil {
			// The field's final target.
			tolerance = study.TargetErrors[study.TargetCount-1]
		} else if i == 0 {
			tolerance = s.Folder.Study.Tolerance
		}
		if total += s.schema().Configurations; total > 2*study.MaxConfigurations {
			return nil, study.Refuse("", "a report takes at most %d configurations", 2*study.MaxConfigurations)
		}
		set.Sources, schemas, names = append(set.Sources, s), append(schemas, s.schema()), append(names, s.Name)
	}
	if set.Study = schemas[0]; len(paths) > 1 || set.HasLogs() {
		set.Study = study.Join(schemas, names, tolerance)
	}
	return set, nil
}

func open(path string) (s *Source, err error) {
	s = &Source{}
	if _, missing := os.Stat(path); missing != nil || results.IsFolder(path) || results.IsTuning(path) {
		s.Folder, err = results.Open(path)
		return s, err
	}
	if s.Logs, err = logread.Read(path); errors.Is(err, logread.ErrNone) {
		return nil, study.Refuse("", "%s is not a results folder: it has no manifest.json, and %w", path, err)
	} else if err != nil {
		return nil, &study.InputError{Err: err}
	}
	return s, nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// shortName returns the last part of a path, unless another one shares that.
func shortName(path string, all []string) string {
	base := func(p string) string {
		if absolute, err := filepath.Abs(p); err == nil {
			p = absolute
		}
		return filepath.Base(p)
	}
	if slices.ContainsFunc(all, func(other string) bool { return other != path && base(other) == base(path) }) {
		return strings.TrimSuffix(filepath.ToSlash(path), "/")
	}
	return base(path)
}

// HasLogs reports whether some of the runs are another program's.
func (set *Set) HasLogs() bool {
	return slices.ContainsFunc(set.Sources, func(s *Source) bool { return s.Logs != nil })
}

// SourceOf returns that of a configuration.
func (set *Set) SourceOf(configuration int) *Source {
	i, found := slices.BinarySearchFunc(set.Sources, configuration, func(s *Source, c int) int { return s.first - c })
	if !found {
		i--
	}
	return set.Sources[i]
}

// Own returns the number that a configuration of the set has in its source.
func (s *Source) Own(configuration int) int { return configuration - s.first }

// Damaged names each file that could not be used in full.
func (set *Set) Damaged() (all []error) {
	for _, s := range set.Sources {
		if s.Folder != nil {
			all = append(all, s.Folder.Damaged...)
		}
	}
	return all
}

// Runs is Folder.RunsOf, for spans in rising order of their sources. A log's runs come with all their extras.
func (set *Set) Runs(spans []study.Span, extras results.Extras) iter.Seq2[*study.Result, error] {
	return func(yield func(*study.Result, error) bool) {
		var c *study.Configuration
		var r study.Result
		for s, own := range set.bySource(spans) {
			for found, err := range s.runs(own, extras) {
				if err != nil {
					yield(nil, err)
					return
				}
				if c == nil || found.Index+s.first != r.Index {
					if c = found.Configuration; set.Study != s.schema() {
						c = set.Study.Configuration(found.Index + s.first)
					}
				}
				r = *found
				if hits, ok := s.recovered[runID{r.Index, r.Run}]; ok {
					r.Hits = hits
				}
				if r.Index, r.Configuration = r.Index+s.first, c; !yield(&r, nil) {
					return
				}
			}
		}
	}
}

// bySource yields each source's spans, in its own numbering.
func (set *Set) bySource(spans []study.Span) iter.Seq2[*Source, []study.Span] {
	return func(yield func(*Source, []study.Span) bool) {
		for rest := spans; len(rest) > 0; {
			s := set.SourceOf(rest[0].Configuration)
			var own []study.Span
			for ; len(rest) > 0 && set.SourceOf(rest[0].Configuration) == s; rest = rest[1:] {
				own = append(own, study.Span{Configuration: s.Own(rest[0].Configuration), First: rest[0].First, Count: rest[0].Count})
			}
			if !yield(s, own) {
				return
			}
		}
	}
}

func (s *Source) runs(spans []study.Span, extras results.Extras) iter.Seq2[*study.Result, error] {
	if s.Folder != nil {
		return s.Folder.RunsOf(spans, extras)
	}
	return func(yield func(*study.Result, error) bool) {
		for _, span := range spans {
			r := s.Logs.Runs[span.Configuration]
			if r.Index = span.Configuration; span.Count > 0 && !yield(&r, nil) {
				return
			}
		}
	}
}
