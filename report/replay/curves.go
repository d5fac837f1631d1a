package replay

import (
	"math"
	"slices"

	"gonum.org/v1/plot"

	"github.com/esgpu/esgpu/internal/figure"
)

// chart is a figure with its file's name.
type chart struct {
	name, about string
	*figure.Figure
}

// curves plots the statistics of generations 0 to last.
func (r *Run) curves(last int) []chart {
	c := r.Configuration
	record := func(name string) []float64 { return r.Records.Get(name).Data[:last+1] }
	values := func(of func(float64) float64) (all []figure.Series) {
		for style, name := range []string{"best", "mean", "worst"} {
			y := slices.Clone(record(name))
			for g := range y {
				y[g] = of(y[g])
			}
			all = append(all, curve(name, style, y))
		}
		return all
	}
	// Values that rise to a peak are poorly served by a scale that stretches the lowest.
	spacing := figure.Auto
	if c.Maximize && c.Optimum > 0 {
		spacing = figure.Linear
	}
	charts := []chart{{"value", "the population's best, mean and worst value",
		r.overTime("value", spacing, last, values(func(v float64) float64 { return v })...)}}
	if c.Optimum != 0 && !math.IsNaN(c.Optimum) {
		charts = append(charts, chart{"error", "how far those are from the optimum",
			r.overTime("|value − optimum|", figure.Log, last, values(func(v float64) float64 { return math.Abs(v - c.Optimum) })...)})
	}
	charts = append(charts, chart{"diversity", "the individuals' distance from their mean point",
		r.overTime("distance from the mean point", figure.Auto, last, curve("mean", 0, record("radius")), curve("standard deviation", 1, record("radius-sd")))})
	if r.Records.Get("step-size") != nil {
		charts = append(charts, chart{"sigma", "the step size", r.overTime("step size σ", figure.Auto, last, curve("", 0, record("step-size")))})
	}
	return charts
}

func (r *Run) overTime(label string, spacing figure.Spacing, last int, series ...figure.Series) *figure.Figure {
	f := figure.Lines(figure.Labels{Title: r.Title, X: "generation", Y: label}, figure.Linear, spacing, series...)
	figure.Fit(&f.Plot.X, figure.Linear, []float64{0, float64(max(last, 1))})
	ticks := f.Plot.X.Tick.Marker.Ticks(f.Plot.X.Min, f.Plot.X.Max)
	f.Plot.X.Tick.Marker = plot.ConstantTicks(slices.DeleteFunc(ticks, func(t plot.Tick) bool { return t.Value != math.Trunc(t.Value) }))
	return f
}

// curve thins a long record to the extremes of each stretch, which is all that a line would show.
func curve(label string, style int, y []float64) figure.Series {
	const stretches, fewPoints = 1000, 30
	s := figure.Series{Label: label, Style: style}
	if len(y) <= fewPoints {
		s.Shape = figure.Marked
	}
	step := (len(y) + stretches - 1) / stretches
	for from := 0; from < len(y); from += step {
		low, high := from, from
		for g := from; g < min(from+step, len(y)); g++ {
			if y[g] < y[low] || math.IsNaN(y[low]) {
				low = g
			}
			if y[g] > y[high] || math.IsNaN(y[high]) {
				high = g
			}
		}
		for _, g := range slices.Compact([]int{min(low, high), max(low, high)}) {
			s.X, s.Y = append(s.X, float64(g)), append(s.Y, y[g])
		}
	}
	return s
}
