package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/page"
	"github.com/esgpu/esgpu/internal/report/analysis"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/table"
)

// fixedBudgets is what the contenders had found within some budgets.
type fixedBudgets struct {
	*analysis.Report
	// decades are the budgets, as powers of ten of evaluations per variable. No run is longer than the last.
	decades []int
	medians map[*analysis.Entry][]float64
}

func newFixedBudgets(r *analysis.Report) *fixedBudgets {
	const most = 6
	b, longest := &fixedBudgets{Report: r, medians: map[*analysis.Entry][]float64{}}, 10.0
	for _, c := range r.Contenders {
		if !c.Virtual {
			longest = max(longest, c.Longest(contested(r)))
		}
	}
	last := min(int(math.Ceil(math.Log10(longest))), (len(analysis.Budgets)-1)/analysis.BudgetsPerDecade)
	for d := max(1, last-most+1); d <= last; d++ {
		b.decades = append(b.decades, d)
	}
	return b
}

// entriesOn returns those whose curves add needs.
func (b *fixedBudgets) entriesOn(p *analysis.Problem) []*analysis.Entry {
	return collect.Filter(contendersOn(b.Report, []*analysis.Problem{p}), func(e *analysis.Entry) bool { return !slices.Contains(p.Virtual, e) })
}

func (b *fixedBudgets) add(c analysis.Curves) {
	for _, d := range b.decades {
		budget := min(math.Pow10(d)*float64(c.Entry.Problem.Example.Dim), 1e18)
		median := stats.Quantile(c.At(int64(budget)), 0.5)
		b.medians[c.Entry] = append(b.medians[c.Entry], collect.Choose(stats.Finite(median), median, math.NaN()))
	}
}

func budgetText(decade int) string { return grouped(int(math.Pow10(decade))) + " n" }

func (b *fixedBudgets) section() page.Section {
	problems := contested(b.Report)
	if len(problems) == 0 {
		return page.Section{}
	}
	s := page.Section{Title: "Fixed budgets", Paragraphs: []string{
		"These tables show what had been found within a budget of evaluations, where n is the dimension. A run that has ended keeps its last result." + contendersNote(b.Report),
	}}
	if len(timed(b.Report)) > 1 {
		s.Tables = append(s.Tables, b.shares())
	}
	var entries []*analysis.Entry
	for _, p := range problems {
		entries = append(entries, b.entriesOn(p)...)
	}
	columns := newScope(b.Report, page.HTML, problems...).identity
	for i, d := range b.decades {
		columns = append(columns, column{budgetText(d), func(e *analysis.Entry) table.Cell {
			return table.Number(b.medians[e][i], collect.Choose(e.Problem.Errors(), 3, 6))
		}})
	}
	s.Tables = append(s.Tables, tabulate("fixed-budget", "Median "+nounOf(b.Report, analysis.Best)+" within each budget", page.HTML|page.Files, entries, columns,
		"A run's value is that at the last stored point of its convergence curve within the budget. Such points are at most a quarter apart, or one generation.",
		collect.Choose(slices.ContainsFunc(entries, func(e *analysis.Entry) bool { return len(e.Runs) > curveRuns }), fmt.Sprintf("The median is that of %s runs at most.", grouped(curveRuns)), "")))
	return s
}

func (b *fixedBudgets) shares() page.Table {
	t := page.Table{Name: "targets-reached", Only: page.HTML | page.Files}
	t.Caption, t.Header = "Share of the 51 targets reached within each budget"+collect.Choose(b.SimulatedRestarts, ", with simulated restarts", ""), []string{"dimension", "configuration"}
	for _, d := range b.decades {
		t.Header = append(t.Header, budgetText(d))
	}
	for _, problems := range byDimension(timed(b.Report)) {
		for _, c := range b.Contenders {
			row := []table.Cell{table.Count(problems[0].Example.Dim), table.Text(c.Entries[0].Name())}
			for _, d := range b.decades {
				row = append(row, table.Percent(c.Share(problems, d*analysis.BudgetsPerDecade)))
			}
			t.Add(row...)
		}
	}
	return t
}
