package summary

import (
	"math"
	"testing"

	"github.com/esgpu/esgpu/internal/study"
)

func summaryOf(t *testing.T, c *study.Configuration, bests ...float64) (s Summary) {
	t.Helper()
	o := &study.Schema{Tolerance: 1}
	c.Runs, c.FirstRun = int64(len(bests)), 10
	add := Summarize(o, func(got Summary) error { s = got; return nil })
	for i, best := range bests {
		if err := add(&study.Result{Configuration: c, Run: int64(10 + i), Best: best, Evaluations: int64(100 * i)}); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

func TestSummary(t *testing.T) {
	nan := math.NaN()
	// The deviations from the mean of 4 are 3, -3, -3 and 3.
	s := summaryOf(t, &study.Configuration{Target: nan, Optimum: 0}, nan, 7, 1, 1, 7)
	if s.Mean != 4 || s.SD != math.Sqrt(12) || s.Median != 4 || s.Best.Run != 12 ||
		s.Success != 0.4 || s.Evaluations != 200 || s.NoFiniteValue != 1 {
		t.Errorf("minimised: %+v", s)
	}
	s = summaryOf(t, &study.Configuration{Maximize: true, Target: 2, Optimum: 9}, 2, 9, 1.5, 1)
	if s.Best.Best != 9 || s.Success != 0.5 || s.Median != 1.75 {
		t.Errorf("maximised, with a target: %+v", s)
	}
	s = summaryOf(t, &study.Configuration{Target: nan, Optimum: nan}, 3)
	if !math.IsNaN(s.Success) || !math.IsNaN(s.SD) || s.Mean != 3 {
		t.Errorf("one run, no goal: %+v", s)
	}
}

func TestStatisticsSurviveExtremeScales(t *testing.T) {
	for _, unit := range []float64{0x1p1022, 0x1p-1000} {
		if s := summaryOf(t, &study.Configuration{Target: math.NaN()}, unit, 3*unit, 2*unit); s.Mean != 2*unit || s.SD != unit || s.Median != 2*unit {
			t.Errorf("unit %v: got %v, %v, %v", unit, s.Mean, s.SD, s.Median)
		}
	}
}
