package stats

// Explained returns the share of the values' variance that lies between the groups, which are
// numbered from 0: η². Of ranks, it is the Kruskal–Wallis statistic over n-1.
func Explained(values []float64, group []int) float64 {
	mean, sd := meanSD(values)
	var sums, counts []float64
	for i, g := range group {
		for g >= len(sums) {
			sums, counts = append(sums, 0), append(counts, 0)
		}
		sums[g] += (values[i] - mean) / sd
		counts[g]++
	}
	var between float64
	for g, sum := range sums {
		between += sum * sum / max(1, counts[g])
	}
	return between / float64(len(values)-1)
}
