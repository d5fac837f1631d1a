package algos_test

import (
	"math"
	"testing"

	"github.com/esgpu/esgpu/internal/study"
)

// The medians are those of minionpy 1.9.1, which bench/peers/with_minionpy.py prints.
func TestSHADETakesTheEvaluationsOfAnotherImplementation(t *testing.T) {
	for formula, medians := range map[string]map[string]float64{
		"sum(i, sum(j, 1, i, x[j] - 1)^2)":                         {"lshade": 28_762, "jso": 31_328},
		"sum(i, 1, n - 1, 100*(x[i+1] - x[i]^2)^2 + (1 - x[i])^2)": {"lshade": 44_867, "jso": 45_491},
		"sum(i, (x[i] - 1)^2 + 10 - 10*cos(2*pi*(x[i] - 1)))":      {"lshade": 59_953, "jso": 79_167},
	} {
		s := study.Settings{Formula: formula, Dims: []int64{10}, Lower: []float64{-5}, Upper: []float64{5}, Runs: 11, Targets: []float64{1e-8}}
		for algorithm, want := range medians {
			if _, got := reached(run(t, s, algorithm)); math.Abs(got/want-1) > 0.05 {
				t.Errorf("%s on %s: a median of %v evaluations, where minionpy has %v", algorithm, formula, got, want)
			}
		}
	}
}
