package report

import (
	"slices"
	"strconv"

	"github.com/esgpu/esgpu/algos"
	"github.com/esgpu/esgpu/study"
)

const algorithmField, functionField = "algorithm", "function"

// problemFields are the settings, besides a function's parameters, that change the task
// rather than the way it is tackled.
var problemFields = []string{functionField, study.DimField, "maximize", "lower", "upper", "start", "target", algos.MeanTarget}

// setting is a field in which a study's configurations may differ.
type setting struct {
	name      string
	ofProblem bool
	// levels holds its distinct values, after one that stands for none.
	levels []algos.Value
	// level gives each configuration's position in levels.
	level []int32
}

// settingsOf leaves out the seed, since another seed only gives more runs of the same thing.
func settingsOf(o *study.Outline) (settings []*setting) {
	ofProblem := slices.Clone(problemFields)
	for _, g := range o.Grids {
		for _, a := range g.Axes {
			if a.Role == study.OfFunction && !slices.Contains(ofProblem, a.Name) {
				ofProblem = append(ofProblem, a.Name)
			}
		}
	}
	for _, name := range append([]string{functionField, study.DimField, algorithmField}, o.Varied...) {
		s := &setting{name, slices.Contains(ofProblem, name), make([]algos.Value, 1), make([]int32, o.Configurations)}
		known := map[algos.Value]int32{}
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

func (s *setting) has(e *Entry) bool { return s.level[e.Index] != 0 }

func (s *setting) value(e *Entry) algos.Value { return s.levels[s.level[e.Index]] }

func (s *setting) text(e *Entry, digits int) string {
	if !s.has(e) {
		return ""
	}
	return valueText(s.name, s.value(e), digits)
}

// valueText rounds a fraction to some digits, unless that is -1.
func valueText(field string, v algos.Value, digits int) string {
	switch {
	case field == "maximize":
		return strconv.FormatBool(v.Number != 0)
	case v.Word != "" || digits < 0 || v.Number == float64(int64(v.Number)):
		return v.String()
	}
	return strconv.FormatFloat(v.Number, 'g', digits, 64)
}

// varying returns the settings that are not the same for all the entries.
func varying(settings []*setting, entries []*Entry) []*setting {
	return filter(settings, func(s *setting) bool {
		return slices.ContainsFunc(entries, func(e *Entry) bool { return s.level[e.Index] != s.level[entries[0].Index] })
	})
}

