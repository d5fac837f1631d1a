package fit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/figure"
)

// A plot shows at most mostDots rows, and its curve has curvePoints.
const mostDots, curvePoints = 4000, 800

// Figures returns the data with the fit, and the residuals. If one side has no parameter and the
// other only one column, both are drawn against that column, and otherwise against the fitted value.
func (p *Problem) Figures(r *Result) (fit, residuals *figure.Figure) {
	observed, fitted := 0, 1
	if p.varies(0) && !p.varies(1) {
		observed, fitted = 1, 0
	}
	data := p.all.sample(mostDots)
	ys, fits := p.column(observed, r.Values, data), p.column(fitted, r.Values, data)
	errs := make([]float64, len(ys))
	for i := range errs {
		errs[i] = mul(data.scaleOf(i), ys[i]-fits[i])
	}
	labels := figure.Labels{Title: strings.Join(p.model.Sides, " = "), Y: p.label(p.model.Sides[observed])}
	labels.X = "fitted " + labels.Y
	xs, curve := fits, figure.Series{Style: 1, X: []float64{slices.Min(fits), slices.Max(fits)}}
	curve.Y = curve.X
	spacing := figure.Linear
	if c := p.onlyColumn(fitted); c >= 0 && !p.varies(observed) {
		labels.X, xs, curve.X = p.ColumnHeaders[c], data.columns[c], make([]float64, curvePoints)
		if p.Counted[c] != "" {
			labels.X += ", in " + p.Counted[c]
		}
		low, high := slices.Min(xs), slices.Max(xs)
		spacing = spacingOf(xs)
		for i := range curve.X {
			if share := float64(i) / (curvePoints - 1); spacing == figure.Log {
				curve.X[i] = mul(math.Pow(low, 1-share), math.Pow(high, share))
			} else {
				curve.X[i] = low + mul(high-low, share)
			}
		}
		curve.Y = p.column(fitted, r.Values, rows{columns: slices.Repeat([][]float64{curve.X}, len(p.Columns)), lines: make([]int, curvePoints)})
		hidePoles(curve.Y, slices.Concat(ys, fits))
	}
	dots := figure.Series{Shape: figure.Dots, X: xs, Y: ys}
	if len(ys) < r.Rows {
		labels.Title += fmt.Sprintf(" (%d of %d rows shown)", len(ys), r.Rows)
	}
	fit = figure.Lines(labels, spacing, figure.Linear, curve, dots)
	if labels.Y = "residual"; data.scale != nil {
		labels.Y = "weighted residual"
	}
	zero := figure.Series{Style: 1, X: []float64{slices.Min(xs), slices.Max(xs)}, Y: []float64{0, 0}}
	return fit, figure.Lines(labels, spacing, figure.Linear, zero, figure.Series{Shape: figure.Dots, X: xs, Y: errs})
}

// spacingOf is Log for positive values that span two decades, if that puts their median nearer the middle of the axis.
func spacingOf(xs []float64) figure.Spacing {
	sorted := slices.Sorted(slices.Values(xs))
	low, median, high := sorted[0], sorted[len(xs)/2], sorted[len(xs)-1]
	offCentre := func(s figure.Spacing) float64 { return math.Abs(figure.NewScale(s, xs).Share(median) - 0.5) }
	if low > 0 && high/low >= 100 && offCentre(figure.Log) < offCentre(figure.Linear) {
		return figure.Log
	}
	return figure.Linear
}

// hidePoles breaks a curve where it strays so far from the data that it would flatten them.
func hidePoles(curve, data []float64) {
	low, high := slices.Min(data), slices.Max(data)
	for i, y := range curve {
		if y < low-(high-low) || y > high+(high-low) {
			curve[i] = math.NaN()
		}
	}
}

func (p *Problem) column(side int, b []float64, data rows) []float64 {
	e, values := newEvaluator(p.sides[side], 0), make([]float64, len(data.lines))
	for i := range values {
		values[i] = e.value(b, data, i)
	}
	return values
}

func (p *Problem) label(side string) string {
	if c := slices.Index(p.Columns, side); c >= 0 {
		return p.ColumnHeaders[c]
	}
	return side
}

// onlyColumn returns -1 unless the side reads exactly one column.
func (p *Problem) onlyColumn(side int) int {
	only := -1
	for c := range p.Columns {
		if at := len(p.Parameters) + c; reads(p.sides[side], at, at+1) {
			if only >= 0 {
				return -1
			}
			only = c
		}
	}
	return only
}
