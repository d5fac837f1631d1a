package report

import (
	"math"
	"time"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/page"
	"github.com/esgpu/esgpu/internal/report/analysis"
	"github.com/esgpu/esgpu/internal/table"
)

// column is a column of a table that has a row per entry.
type column struct {
	name string
	cell func(*analysis.Entry) table.Cell
}

func tabulate(name, caption string, only page.Medium, entries []*analysis.Entry, columns []column, notes ...string) page.Table {
	t := page.Table{Name: name, Only: only, More: len(entries)}
	t.Caption, t.Notes = caption, collect.Filter(notes, func(note string) bool { return note != "" })
	for _, c := range columns {
		t.Header = append(t.Header, c.name)
	}
	t.Row = func(i int) (row []table.Cell) {
		for _, c := range columns {
			row = append(row, c.cell(entries[i]))
		}
		return row
	}
	return t
}

func settingColumns(settings []*analysis.Setting) (columns []column) {
	for _, s := range settings {
		columns = append(columns, column{s.Name, func(e *analysis.Entry) table.Cell {
			if v := s.Value(e); s.Has(e) && v.Word == "" {
				return table.Shown(v.Number, s.Text(e, analysis.NameDigits))
			}
			return table.Text(s.Text(e, analysis.NameDigits))
		}})
	}
	return columns
}

var runsColumn = column{"runs", func(e *analysis.Entry) table.Cell { return table.Count(len(e.Runs)) }}

var successColumn = column{"success", func(e *analysis.Entry) table.Cell {
	share, _ := e.Success()
	return table.Percent(share)
}}

var ertColumn = column{"ERT", func(e *analysis.Entry) table.Cell { return table.Number(e.ERT(), 3) }}

var timeColumn = column{"seconds per run", func(e *analysis.Entry) table.Cell {
	return table.Number(float64(e.Time)/float64(time.Second)/float64(len(e.Runs)), 2)
}}

var verdictColumn = column{"verdict", func(e *analysis.Entry) table.Cell {
	switch p := e.Problem; {
	case e.Comparison != nil:
		return table.Text(e.Comparison.Verdict.String())
	case e != p.Reference || len(p.Ranked) == 1:
		return table.Cell{}
	case p.Report.Baseline != "":
		return table.Text("baseline")
	}
	return table.Text(collect.Choose(e == e.Problem.Winner, "winner", "first"))
}}

var correctedColumn = column{"corrected p", func(e *analysis.Entry) table.Cell {
	if e.Comparison == nil {
		return table.PValue(math.NaN())
	}
	return table.PValue(e.Comparison.P)
}}
