package analysis

import (
	"slices"
	"strconv"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/report/selector"
	"github.com/esgpu/esgpu/internal/study"
)

const AlgorithmField, functionField = "algorithm", "function"

// ofProblem reports whether a field changes the task, rather than the way it is tackled.
func ofProblem(a *study.Axis) bool {
	if a.Role == study.OfStudy {
		return !slices.Contains([]string{AlgorithmField, "point", "max-generations", "max-evaluations"}, a.Name)
	}
	return a.Role == study.OfFunction || a.Name == algorithm.MeanTarget.Name || a.Name == study.TargetErrorField
}

// Setting is a field in which a study's configurations may differ.
type Setting struct {
	Name      string
	OfProblem bool
	// levels holds its distinct values, after one that stands for none.
	levels []param.Value
	// level gives each configuration's position in levels.
	level []int32
}

// settingsOf leaves out the seed, since another seed only gives more runs of the same thing.
func settingsOf(o *study.Schema) (settings []*Setting) {
	problemFields := map[string]bool{}
	for _, g := range o.Grids {
		for _, a := range g.Axes {
			problemFields[a.Name] = ofProblem(a)
		}
	}
	for _, name := range append([]string{functionField, study.DimField, AlgorithmField}, o.Varied...) {
		s := &Setting{name, problemFields[name], make([]param.Value, 1), make([]int32, o.Configurations)}
		known := map[param.Value]int32{}
		for i := range s.level {
			if v := o.Value(i, name); !study.Absent(v) {
				if known[v] == 0 {
					known[v], s.levels = int32(len(s.levels)), append(s.levels, v)
				}
				s.level[i] = known[v]
			}
		}
		settings = append(settings, s)
	}
	return settings
}

func (s *Setting) Has(e *Entry) bool { return s.level[e.Index] != 0 }

func (s *Setting) Value(e *Entry) param.Value { return s.levels[s.level[e.Index]] }

func (s *Setting) Text(e *Entry, digits int) string {
	if !s.Has(e) {
		return ""
	}
	return valueText(s.Name, s.Value(e), digits)
}

// valueText rounds a fraction to some digits, unless that is -1.
func valueText(field string, v param.Value, digits int) string {
	switch {
	case field == "maximize":
		return strconv.FormatBool(v.Number != 0)
	case digits < 0:
		return v.String()
	}
	return selector.Round(v, digits)
}

// Varying returns the settings that are not the same for all the entries.
func Varying(settings []*Setting, entries []*Entry) []*Setting {
	return collect.Filter(settings, func(s *Setting) bool {
		return slices.ContainsFunc(entries, func(e *Entry) bool { return s.level[e.Index] != s.level[entries[0].Index] })
	})
}

// ValuesOf lists the first few values that a setting takes, and … if there are more.
func (r *Report) ValuesOf(field string) (values []string) {
	const most = 12
	first := 0
	for _, g := range r.Folder.Study.Grids {
		for _, a := range collect.Filter(g.Axes, func(a *study.Axis) bool { return a.Name == field }) {
			step, end := a.Repeat, min(g.Size, a.Repeat*len(a.Values))
			// A parameter that needs another may have an effect anywhere in the grid, or nowhere.
			for _, other := range g.Axes {
				if len(other.Values) > 1 && slices.ContainsFunc(a.Conditions, func(n param.Condition) bool { return n.Param == other.Name }) {
					step, end = 1, g.Size
				}
			}
			seen := map[param.Value]bool{}
			for i := 0; i < end; i += step {
				v := r.Folder.Study.Value(first+i, field)
				if seen[v] || study.Absent(v) {
					continue
				}
				seen[v] = true
				text := valueText(field, v, NameDigits)
				if study.Unlimited(field, v) || slices.Contains(values, text) {
					continue
				} else if len(values) == most {
					return append(values, "…")
				}
				values = append(values, text)
			}
		}
		first += g.Size
	}
	return values
}
