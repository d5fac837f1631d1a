package algos_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/study"
)

// The expected figures in this file were measured with an independent implementation in NumPy.

func TestStationaryWidth(t *testing.T) {
	const sigma = 0.05
	for tau, measured := range map[float64]float64{0.025: 0.0546, 0.05: 0.0636, 0.2: 0.1059, 0.5: 0.1634} {
		s := study.Settings{
			Formula: fmt.Sprintf("exp(-x1^2/2/%v^2)", tau), Maximize: true, Start: []float64{0},
			Runs: 8, Generations: []int64{60}, Populations: []int64{0, 1, 2, 3, 4, 5, 6, 7},
		}
		var width float64
		for _, r := range run(t, s, "esss population=2000 fitness=raw") {
			width += stat.PopStdDev(r.Records.Get(algorithm.PointsLog).At(60), nil) / 8
		}
		// Obuchowicz's Eq. 16, with the square that the paper lacks.
		law := sigma * math.Sqrt((1+math.Sqrt(1+4*tau*tau/(sigma*sigma)))/2)
		if math.Abs(width/measured-1) > 0.04 || math.Abs(width/law-1) > 0.04 {
			t.Errorf("τ = %v: the width is %.4f, want %v as measured and %.4f by Eq. 16", tau, width, measured, law)
		}
	}
}

func TestLeavingTheLowerPeak(t *testing.T) {
	const runs = 400
	s := study.Settings{Functions: []string{"two-peaks"}, Start: []float64{2.3, 0}, Targets: []float64{0.95}, Runs: runs}
	// The slack is about three standard errors. The reference made 100 runs of DOF, and 1000 of the others.
	for algorithm, want := range map[string]struct{ share, slack float64 }{
		"esss": {0, 0.005}, "esss-fdm": {0, 0.005}, "esss-sva": {0.99, 0.02}, "esss-dof": {0.96, 0.06},
	} {
		var share float64
		for _, r := range run(t, s, algorithm) {
			if r.Stop == backend.StopTarget {
				share += 1.0 / runs
			}
		}
		if math.Abs(share-want.share) > want.slack {
			t.Errorf("%s succeeds in %.3f of the runs, want %v", algorithm, share, want.share)
		}
	}
}

func TestSaddleCrossing(t *testing.T) {
	for _, row := range []struct {
		population, dim int64
		evaluations     [3]float64
	}{
		{4, 4, [3]float64{1433, 1213, 784}},
		{16, 4, [3]float64{5680, 1305, 1029}},
		{32, 4, [3]float64{8594, 1596, 1376}},
		{64, 4, [3]float64{11469, 2278, 2133}},
		{16, 2, [3]float64{5518, 764, 700}},
		{16, 8, [3]float64{5596, 2856, 1977}},
	} {
		s := study.Settings{Functions: []string{"bimodal"}, Dims: []int64{row.dim}, Start: []float64{0}, Runs: 1000, Generations: []int64{5000}}
		for i, impatience := range []string{"off", "mean", "optimum"} {
			var crossed []float64
			for _, r := range run(t, s, fmt.Sprintf("phenotypic mean-target=1.0155 population=%d impatience=%s", row.population, impatience)) {
				if r.Stop == backend.StopMeanTarget {
					crossed = append(crossed, float64(r.Evaluations))
				}
			}
			got, want := stat.Mean(crossed, nil), row.evaluations[i]
			t.Logf("population %d, dim %d, %s: %.0f against %.0f (%+.1f%%)", row.population, row.dim, impatience, got, want, 100*(got/want-1))
			if near := math.Abs(got/want-1) <= 0.15; !near {
				t.Error("that is more than 15% off")
			}
		}
	}
}
