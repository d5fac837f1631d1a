// Package stats describes samples and tests their differences, with the conventions
// of SciPy. What is undefined is NaN. It imports no other part of esgpu, and nothing
// in it may feed a run, since its last bits depend on the platform.
package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Summary describes the finite values of a sample.
type Summary struct {
	N int
	// SD divides by N-1.
	Mean, SD                 float64
	Min, Q1, Median, Q3, Max float64
}

// Describe leaves out the values that are not finite.
func Describe(values []float64) Summary { return Consume(slices.Clone(values)) }

// Consume is Describe without a copy. It overwrites the values.
func Consume(values []float64) Summary {
	x := slices.DeleteFunc(values, func(v float64) bool { return !Finite(v) })
	slices.Sort(x)
	s := Summary{
		N: len(x), Min: Quantile(x, 0), Q1: Quantile(x, 0.25),
		Median: Quantile(x, 0.5), Q3: Quantile(x, 0.75), Max: Quantile(x, 1),
	}
	s.Mean, s.SD = consumeMeanSD(x)
	return s
}

// Finite reports whether x is neither NaN nor an infinity.
func Finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Quantile interpolates between order statistics, as NumPy and R do by default.
// Neither of gonum's rules gives the usual median.
func Quantile(sorted []float64, q float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	whole, part := math.Modf(q * float64(len(sorted)-1))
	low := sorted[int(whole)]
	if part == 0 || low == sorted[int(whole)+1] {
		return low
	}
	return (1-part)*low + part*sorted[int(whole)+1]
}

// meanSD returns NaNs if a value is not finite, and exactly 0 for the spread of equal values.
func meanSD(x []float64) (mean, sd float64) { return consumeMeanSD(slices.Clone(x)) }

func consumeMeanSD(x []float64) (mean, sd float64) {
	var largest float64
	for _, v := range x {
		largest = max(largest, math.Abs(v))
	}
	if len(x) == 0 || !Finite(largest) {
		return math.NaN(), math.NaN()
	}
	// Scaling by a power of two is exact, and keeps the squares of 1e-200 and 1e200 in range.
	_, exponent := math.Frexp(largest)
	exponent = min(max(exponent, -1000), 1000)
	down, up := math.Ldexp(1, -exponent), math.Ldexp(1, exponent)
	first := x[0] * down
	for i, v := range x {
		x[i] = v*down - first
	}
	mean, sd = stat.MeanStdDev(x, nil)
	return (first + mean) * up, sd * up
}
