package report

import (
	"fmt"
	"math"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/figure"
	"github.com/esgpu/esgpu/internal/page"
	"github.com/esgpu/esgpu/internal/report/analysis"
	"github.com/esgpu/esgpu/internal/table"
)

// overview sets the problems side by side.
func overview(r *analysis.Report) page.Section {
	s := page.Section{Title: "All problems", Tables: []page.Table{leaders(r)}, Figures: problemSweeps(r)}
	if r.Ranking != nil {
		s.Tables = append(s.Tables, rankTable(r))
		s.Figures = append(rankFigures(r), s.Figures...)
	}
	return s
}

// leaders has a row per problem that has runs.
func leaders(r *analysis.Report) page.Table {
	s := newScope(r, page.HTML, r.Problems...)
	columns := []column{
		{"problem", func(e *analysis.Entry) table.Cell { return table.Text(e.Problem.Name()) }},
		{"first", func(e *analysis.Entry) table.Cell { return table.Text(e.Name()).StrongIf(e == e.Problem.Winner) }},
		{centreName(r), func(e *analysis.Entry) table.Cell { return table.Number(e.Centre(), digitsFor(e.Problem)) }},
		successColumn,
	}
	if r.Family > 0 {
		second := func(name string, cell func(*analysis.Entry) table.Cell) column {
			return column{name, func(e *analysis.Entry) table.Cell {
				if len(e.Problem.Ranked) == 1 {
					return table.Cell{}
				}
				return cell(e.Problem.Ranked[1])
			}}
		}
		columns = append(columns, second("second", func(e *analysis.Entry) table.Cell { return table.Text(e.Name()) }),
			second("its "+centreName(r), columns[2].cell), second("its success", successColumn.cell))
	}
	firsts := collect.Filter(s.entries, func(e *analysis.Entry) bool { return e == e.Problem.Ranked[0] })
	return tabulate("problems", "The leaders on each problem. "+s.measureCaption(), page.HTML|page.Files, firsts, columns,
		s.criterion()+s.winnerNote())
}

func rankTable(r *analysis.Report) page.Table {
	rk := r.Ranking
	t := page.Table{Name: "ranks", More: len(rk.Places), Row: func(i int) []table.Cell {
		p := rk.Places[i]
		return []table.Cell{table.Text(p.Name), table.Number(p.MeanRank, 3), table.Count(p.Wins), table.PValue(p.P)}
	}}
	t.Caption = fmt.Sprintf("Friedman ranks over %s, by %s %s", count(rk.Problems, "problem"), centreName(r), noun(r.Measure))
	t.Header = []string{"configuration", "mean rank", "significant wins", "corrected p against the first"}
	test := pValue(rk.P) + collect.Choose(len(rk.Places) == 2, " by the sign test", "")
	t.Notes = []string{
		fmt.Sprintf("χ² = %s, Kendall's W = %s; %s.", table.Number(rk.ChiSquare, 3).Text, table.Number(rk.Concordance, 2).Text,
			collect.Choose(math.IsNaN(rk.P), "the problems are too few, or the ranks too alike, for a p-value", test)),
	}
	if len(collect.Partition(r.Problems, func(p *analysis.Problem) string { return p.Example.Function })) < len(r.Problems) {
		t.Notes = append(t.Notes, "The test takes problems to be independent, and some of these share a function.")
	}
	return t
}

func rankFigures(r *analysis.Report) []page.Figure {
	places := r.Ranking.Places
	if len(places) == 2 {
		return nil // the table says it all
	}
	var bars []figure.Bar
	for _, p := range places[:min(len(places), mostRows)] {
		bars = append(bars, figure.Bar{Label: p.Name, Value: p.MeanRank, Note: table.Number(p.MeanRank, 3).Text})
	}
	labels := figure.Labels{Title: "Mean rank over " + count(r.Ranking.Problems, "problem"), X: "mean rank (lower is better)"}
	caption := "On each problem the best configuration has rank 1." +
		collect.Choose(len(bars) < len(places), fmt.Sprintf(" These are the first %d of %s.", len(bars), grouped(len(places))), "")
	return []page.Figure{{Name: "ranks", Caption: caption, Figure: figure.Bars(labels, 0, bars...)}}
}
