package problem

// twoPeaks tests whether a population can leave a lower peak for a higher one.
// The lower peak's tail moves the maximum to x1 = 0.00594332729446854.
func twoPeaks() *Function {
	return &Function{
		Name:    "two-peaks",
		About:   "a high peak and one of half its height, across a saddle",
		Formula: "exp(-x1^2 - x2^2) + 0.5*exp(-(x1 - 2.3)^2 - x2^2)",
		Dim:     2, Fixed: true, Maximize: true, Generations: 1000,
		lower: []float64{-2}, upper: []float64{4}, optimum: 1.0025553359594921,
	}
}
