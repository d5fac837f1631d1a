package stats

import (
	"cmp"
	"math"
	"slices"
)

// Holm adjusts p-values for being among a family of tests, of at least len(p).
// The members that are not given, or are NaN, count as tests that found nothing.
func Holm(p []float64, family int) []float64 {
	var order []int
	for i := range p {
		if !math.IsNaN(p[i]) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(p[i], p[j]) })
	adjusted := slices.Clone(p)
	var floor float64
	for done, i := range order {
		floor = min(1, max(floor, p[i]*float64(max(family, len(p))-done)))
		adjusted[i] = floor
	}
	return adjusted
}
