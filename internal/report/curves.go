package report

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/figure"
	"github.com/esgpu/esgpu/internal/page"
	"github.com/esgpu/esgpu/internal/report/analysis"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

// More runs than curveRuns would not move a curve visibly. Grey curves make do with fewer.
const curveRuns, greyCurveRuns, greyCurves = 1000, 100, 20

// Series returns the median against evaluations, with a band between the quartiles.
func Series(c analysis.Curves) figure.Series {
	s := figure.Series{Label: legend(c.Entry), Style: style(c.Entry)}
	var longest []study.CurvePoint
	for _, run := range c.Runs {
		if len(run) > 0 && (longest == nil || run[len(run)-1].Evaluations > longest[len(longest)-1].Evaluations) {
			longest = run
		}
	}
	for _, point := range longest {
		values := c.At(point.Evaluations)
		s.X, s.Y = append(s.X, float64(point.Evaluations)), append(s.Y, stats.Quantile(values, 0.5))
		s.Low, s.High = append(s.Low, stats.Quantile(values, 0.25)), append(s.High, stats.Quantile(values, 0.75))
	}
	return s
}

// featuredCurves reads those of the featured entries, and of some others spread over the ranking.
func featuredCurves(ctx context.Context, p *analysis.Problem) (all []analysis.Curves, err error) {
	featured := featured(p)
	others := collect.Filter(collect.Spread(p.Ranked, greyCurves), func(e *analysis.Entry) bool { return !slices.Contains(featured, e) })
	for i, e := range slices.Concat(featured, others) {
		c, err := e.Curves(ctx, collect.Choose(i < len(featured), curveRuns, greyCurveRuns))
		if err != nil {
			return nil, err
		}
		all = append(all, c)
	}
	return all, nil
}

func convergence(p *analysis.Problem, curves []analysis.Curves) page.Figure {
	labels := figure.Labels{Title: "Convergence", X: "evaluations", Y: "best value so far"}
	optimum, sign := p.Example.Optimum, p.Sign(analysis.Best)
	// Measured from the optimum, a log scale shows progress whatever the function's level and sign.
	shift := !math.IsNaN(optimum) && (optimum != 0 || sign < 0)
	if shift {
		labels.Y = collect.Choose(sign > 0, "best value so far − optimum", "optimum − best value so far")
	}
	var series []figure.Series
	for _, c := range curves {
		s := Series(c)
		if s.Style == figure.Background {
			s.Low, s.High = nil, nil
		}
		for _, values := range [][]float64{s.Y, s.Low, s.High} {
			for i := 0; shift && i < len(values); i++ {
				values[i] = sign * (values[i] - optimum)
			}
		}
		series = append(series, s)
	}
	caption := "The median run, with a band between the quartiles." + collect.Choose(p.Stops(), " A run that has stopped keeps its last value.", "") +
		featuredNote(p) + collect.Choose(len(curves) > len(featured(p)), " Grey lines are others from across the ranking.", "") + sampleNote(curves)
	return problemFigure(p, "convergence", caption, figure.Lines(labels, figure.Log, figure.Auto, series...))
}

func sampleNote(curves []analysis.Curves) string {
	if slices.ContainsFunc(curves, func(c analysis.Curves) bool { return len(c.Runs) < len(c.Entry.Runs) }) {
		return fmt.Sprintf(" Drawn from the first %s runs of each%s.", grouped(curveRuns),
			collect.Choose(len(curves) > figure.Colors, fmt.Sprintf(", or %d if grey", greyCurveRuns), ""))
	}
	return ""
}
