package reproduce

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/esgpu/esgpu/internal/figure"
	"github.com/esgpu/esgpu/internal/page"
	"github.com/esgpu/esgpu/internal/report"
	"github.com/esgpu/esgpu/internal/report/analysis"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/table"
)

const quartilesCaption = "The median run, with a band between the quartiles."

func newTable(name, caption string, header ...string) page.Table {
	return page.Table{Name: name, Table: table.Table{Caption: caption, Header: header}}
}

// captioned names a figure after its title.
func captioned(caption string, f *figure.Figure) page.Figure {
	return page.Figure{Name: f.Title, Caption: caption, Figure: f}
}

// convergence plots how far some entries of a minimised function are from its optimum.
func convergence(ctx context.Context, title string, names []string, entry func(name string) *analysis.Entry) (page.Figure, error) {
	var series []figure.Series
	for i, name := range names {
		e := entry(name)
		curves, err := e.Curves(ctx, len(e.Runs))
		if err != nil {
			return page.Figure{}, err
		}
		s := report.Series(curves)
		s.Label, s.Style = name, i
		for _, values := range [][]float64{s.Y, s.Low, s.High} {
			floats.AddConst(-e.Configuration().Optimum, values)
		}
		series = append(series, s)
	}
	labels := figure.Labels{Title: title, X: "evaluations", Y: "best value so far − optimum"}
	return captioned(quartilesCaption, figure.Lines(labels, figure.Linear, figure.Auto, series...)), nil
}

// quartiles returns a line through the medians of a sample at each x, with a band between the quartiles.
func quartiles(label string, style int, x []float64, samples [][]float64) figure.Series {
	s := figure.Series{Label: label, Style: style, X: x}
	for _, d := range each(samples, stats.Describe) {
		s.Y, s.Low, s.High = append(s.Y, d.Median), append(s.Low, d.Q1), append(s.High, d.Q3)
	}
	return s
}

// overTime returns the quartiles of a record, given as [run][generation].
func overTime(label string, style int, runs [][]float64) figure.Series {
	var generations []float64
	var samples [][]float64
	for g := range runs[0] {
		generations = append(generations, float64(g))
		samples = append(samples, each(runs, func(run []float64) float64 { return run[g] }))
	}
	return quartiles(label, style, generations, samples)
}

// diagonal is the line on which two axes agree.
func diagonal(low, high float64) figure.Series {
	return figure.Series{Style: figure.Background, X: []float64{low, high}, Y: []float64{low, high}}
}
