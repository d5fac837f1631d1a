package reproduce

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/esgpu/esgpu/internal/report/analysis"
	"github.com/esgpu/esgpu/internal/stats"
)

func each[A, B any](items []A, f func(A) B) []B {
	mapped := make([]B, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}

func mean(values []float64) float64 { return stat.Mean(values, nil) }

func median(values []float64) float64 { return stats.Describe(values).Median }

// spent returns each run's evaluations, whether or not it succeeded.
func spent(e *analysis.Entry) []float64 {
	return each(e.Runs, func(r analysis.Run) float64 { return r.Spent })
}

// successes returns 1 or 0 for each run.
func successes(e *analysis.Entry) []float64 {
	return each(e.Runs, func(r analysis.Run) float64 {
		if r.Succeeded {
			return 1
		}
		return 0
	})
}

// bestAt returns each run's best value at the last point of its curve that is not after a generation.
func bestAt(ctx context.Context, e *analysis.Entry, generation int64) ([]float64, error) {
	curves, err := e.Curves(ctx, len(e.Runs))
	values := make([]float64, len(curves.Runs))
	for i, run := range curves.Runs {
		for _, point := range run {
			if point.Generation <= generation {
				values[i] = point.Best
			}
		}
	}
	return values, err
}

// during returns each run's mean of a record, from one generation to another.
func during(runs [][]float64, first, last int) []float64 {
	return each(runs, func(run []float64) float64 { return mean(run[first : last+1]) })
}

// logRatios returns log(a/b) for each pair.
func logRatios(a, b []float64) []float64 {
	logs := make([]float64, len(a))
	for i := range logs {
		logs[i] = math.Log(a[i] / b[i])
	}
	return logs
}

// pooled returns each run's mean over several samples. Runs of one number are not independent, so they count once.
func pooled(samples [][]float64) []float64 {
	means := make([]float64, len(samples[0]))
	for i := range means {
		means[i] = mean(each(samples, func(s []float64) float64 { return s[i] }))
	}
	return means
}
