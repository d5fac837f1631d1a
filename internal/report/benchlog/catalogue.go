package benchlog

import (
	"cmp"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/problem"
	"github.com/esgpu/esgpu/internal/study"
)

// A series is what both formats call an algorithm: one of ours, with one value of each setting.
type series struct {
	name, folder string
	functions    []*function
}

// A function holds a series' runs on all instances of one objective.
type function struct {
	identity
	scenarios []scenario
}

// A scenario is so many runs in one dimension.
type scenario struct {
	dim  int
	runs int64
}

// catalogue groups the runs, and returns them in the order in which the files hold them.
func catalogue(o *study.Schema, spans []study.Span) (all []*series, ordered []study.Span, err error) {
	type entry struct {
		study.Span
		series, dim int
		function    *identity
	}
	entries, positions := make([]entry, len(spans)), map[string]int{}
	nameOf, folders, functions := seriesNamer(o), folderNames{}, newIdentities()
	for i, s := range spans {
		c := o.Configuration(s.Configuration)
		name := nameOf(c)
		if _, known := positions[name]; !known {
			positions[name], all = len(all), append(all, &series{name: name, folder: folders.unique(name)})
		}
		f, err := functions.of(c)
		if err != nil {
			return nil, nil, err
		}
		entries[i] = entry{s, positions[name], c.Dim, f}
	}
	slices.SortStableFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.series, b.series), cmp.Compare(a.function.id, b.function.id), cmp.Compare(a.dim, b.dim))
	})
	for _, e := range entries {
		s := all[e.series]
		if len(s.functions) == 0 || s.functions[len(s.functions)-1].id != e.function.id {
			s.functions = append(s.functions, &function{identity: *e.function})
		}
		f := s.functions[len(s.functions)-1]
		if len(f.scenarios) == 0 || f.scenarios[len(f.scenarios)-1].dim != e.dim {
			f.scenarios = append(f.scenarios, scenario{dim: e.dim})
		}
		f.scenarios[len(f.scenarios)-1].runs += e.Count
		ordered = append(ordered, e.Span)
	}
	return all, ordered, nil
}

// seriesNamer returns a function that names a configuration's series: its label, its
// algorithm and that algorithm's varied parameters. Another setting counts only if it
// varies on one problem, so that limits may follow the function or the dimension.
func seriesNamer(o *study.Schema) func(*study.Configuration) string {
	var own, others []study.Column
	for _, column := range o.Columns() {
		switch {
		case column.Name == study.LabelField || column.Name == "maximize":
		case slices.ContainsFunc(problem.AllParams(), func(p problem.Param) bool { return p.Name == column.Name }):
		case column.Name == budgetColumn:
			others = append(others, budget(o, column))
		case isParam(o, column.Name):
			own = append(own, column)
		default:
			others = append(others, column)
		}
	}
	base := func(c *study.Configuration) string {
		return strings.TrimSpace(c.Label + " " + c.Algorithm.Name + settings(c, own))
	}
	others = slices.DeleteFunc(others, func(column study.Column) bool { return !variesOnOneProblem(o, base, column) })
	return func(c *study.Configuration) string { return base(c) + settings(c, others) }
}

const budgetColumn = "max-evaluations"

// budget gives limits per variable, as in 1000n, where that makes for fewer series.
func budget(o *study.Schema, plain study.Column) study.Column {
	totals, each := map[float64]bool{}, map[float64]bool{}
	for i := range o.Configurations {
		total := o.Value(i, budgetColumn).Number
		totals[total], each[total/o.Value(i, study.DimField).Number] = true, true
	}
	if len(totals) <= len(each) {
		return plain
	}
	return study.Column{Name: budgetColumn, Value: func(c *study.Configuration) (param.Value, bool) {
		total, ok := plain.Value(c)
		return param.Value{Word: param.Value{Number: total.Number / float64(c.Dim)}.String() + "n"}, ok
	}}
}

func isParam(o *study.Schema, name string) bool {
	return slices.ContainsFunc(o.Grids, func(g *study.Grid) bool {
		return slices.ContainsFunc(g.Axes, func(a *study.Axis) bool { return a.Name == name && a.Role == study.OfAlgorithm })
	})
}

func settings(c *study.Configuration, columns []study.Column) (text string) {
	for _, column := range columns {
		// A target that follows the optimum would tell the instances apart.
		if v, ok := column.Value(c); ok && (column.Name != "target" || !(c.TargetError >= 0)) {
			text += " " + column.Name + "=" + v.String()
		}
	}
	return text
}

func variesOnOneProblem(o *study.Schema, base func(*study.Configuration) string, column study.Column) bool {
	type place struct {
		series, function string
		dim              int
	}
	seen := map[place]string{}
	for i := range o.Configurations {
		c := o.Configuration(i)
		at, value := place{base(c), functionName(c), c.Dim}, settings(c, []study.Column{column})
		if first, known := seen[at]; known && first != value {
			return true
		}
		seen[at] = value
	}
	return false
}
