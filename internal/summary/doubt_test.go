package summary

import (
	"math"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/study"
)

func TestDoubts(t *testing.T) {
	// Each run goes from the first value, by way of one at half of its evaluations, to its best.
	for name, c := range map[string]struct {
		first, late float64
		bests       []float64
		stop        backend.Stop
		want        string
	}{
		"all agree":                {9, 0, []float64{1, 1 + 1e-9, 1}, backend.StopEvaluations, ""},
		"all agree on zero":        {9, 0, []float64{1e-30, 1e-12, 1e-20}, backend.StopEvaluations, ""},
		"tiny values differ":       {9e-12, 0, []float64{1e-12, 2e-12, 3e-12}, backend.StopEvaluations, "only 1 of 3"},
		"two of five":              {9, 0, []float64{3, 1, 2, 1, 2}, backend.StopConverged, "only 2 of 5"},
		"five are enough":          {9, 0, []float64{1, 1, 1, 1, 1, 2, 3, 4, 5, 6, 7, 8}, backend.StopConverged, ""},
		"one run":                  {9, 0, []float64{1}, backend.StopConverged, "one run"},
		"still improving":          {9, 0.5, []float64{1, 2}, backend.StopGenerations, "still improving"},
		"converged on a late gain": {9, 0.5, []float64{1, 1}, backend.StopConverged, ""},
		"the target is met":        {9, 0.5, []float64{1, 2, 3}, backend.StopTarget, ""},
	} {
		for _, sign := range []float64{1, -1} {
			var d Doubts
			for _, best := range c.bests {
				d.Add(&study.Result{
					Configuration: &study.Configuration{Algorithm: &study.Algorithm{}, Maximize: sign < 0, Optimum: math.NaN()}, Best: sign * best, Evaluations: 100, Stop: c.stop,
					Curve: []study.CurvePoint{{Evaluations: 1, Best: sign * c.first}, {Evaluations: 50, Best: sign * (best + c.late)}, {Evaluations: 100, Best: sign * best}},
				})
			}
			if got := strings.Join(d.Notes(), ""); !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
				t.Errorf("%s, times %v: %q", name, sign, got)
			}
		}
	}
}
