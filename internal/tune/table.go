package tune

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/table"
)

// cells returns a candidate's algorithm, and its value of each tuned parameter.
func (o *Outcome) cells(c *candidate, digits int) []table.Cell {
	row := []table.Cell{table.Text(c.algorithm.Name)}
	for _, name := range o.parameters {
		switch v, ok := c.value(name); {
		case !ok:
			row = append(row, table.Number(math.NaN(), 1))
		case v.Word != "":
			row = append(row, table.Text(v.Word))
		case v.Number == math.Trunc(v.Number):
			row = append(row, table.Shown(v.Number, v.String()))
		default:
			row = append(row, table.Shown(v.Number, strconv.FormatFloat(v.Number, 'g', digits, 64)))
		}
	}
	return row
}

func (s *Setting) verdict() string {
	switch {
	case s.values == nil:
		return ""
	case s.P < alpha:
		return collect.Choose(s.Effect < 0, "better", "worse")
	}
	return "inconclusive"
}

// Table has a row for each of the Settings.
func (o *Outcome) Table() *table.Table {
	t := &table.Table{
		Caption: fmt.Sprintf("Results of %d runs each, on a fresh seed%s", o.Runs, collect.Choose(o.FreshInstances, " and fresh instances", "")),
		Header:  slices.Concat([]string{"label", "algorithm"}, o.parameters, []string{"score", "success", "p", "verdict"}),
		Notes: []string{"The score is the mean " + collect.Choose(o.Measure == Rank, "rank of a run", "decimal logarithm of the error") + ", and lower is better. " +
			"The elite are in the order that the races gave them."},
	}
	for _, s := range o.Settings {
		t.Add(slices.Concat([]table.Cell{table.Text(s.Label)}, o.cells(s.candidate, 4),
			[]table.Cell{table.Number(s.Score, 3), table.Percent(s.Success), table.PValue(s.P), table.Text(s.verdict())})...)
	}
	if o.Reference != nil {
		t.Notes = append(t.Notes, fmt.Sprintf("Verdicts are against %s, by Wilcoxon's signed-rank test at the level %v after Holm's correction.", o.Reference.Label, alpha))
	}
	return t
}

// Finding says in a few sentences what the fresh runs show, and what is doubtful.
func (o *Outcome) Finding() string {
	best := o.Settings[0]
	text := fmt.Sprintf("Of %d settings tried in %d runs, the best ", o.Tried, o.Spent)
	switch verdict := best.verdict(); {
	case o.Reference == nil:
		text += "has nothing to be compared with, because the defaults cannot be run with the study's other settings."
	case best.sameAs(o.Reference.candidate):
		text += "is " + best.algorithm.Name + " with its defaults."
	case verdict == "better":
		text += "is significantly better than the defaults on fresh runs."
	case verdict == "worse":
		text += "is significantly worse than the defaults on fresh runs. Keep the defaults, or tune again with wider ranges or a larger --budget."
	default:
		text += "is not significantly better than the defaults on fresh runs. A larger --budget or --validation may settle it."
	}
	var edges []string
	for i, r := range best.ranges {
		near := func(end, inside float64) bool {
			v, edge := best.values[i].Number, r.At(end).Number
			return edge != r.Param.Min && edge != r.Param.Max && (v-edge)*(v-r.At(inside).Number) <= 0
		}
		if _, acts := best.value(r.Name); acts && r.Interval && r.Param.Kind != param.Choice && (near(0, 0.02) || near(1, 0.98)) {
			edges = append(edges, r.Name)
		}
	}
	if len(edges) > 0 {
		text += fmt.Sprintf(" It lies at the end of the range of %s, so a wider range may hold a better one.", strings.Join(edges, " and "))
	}
	return text
}
