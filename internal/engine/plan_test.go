package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/study"
)

func TestOverlappingBlocksRunEachConfigurationOnce(t *testing.T) {
	first := tinySphere(params{"sigma": {"1", "3"}})
	second := tinySphere(params{"sigma": {"3.0", "5"}, "parents": {"10", "30"}})
	second.Functions = []string{"f1"}
	third := tinySphere(params{"sigma": {"7"}})
	third.Runs, third.FirstRun = 1, 9
	p := mustPlan(t, first, second, third)
	var got []string
	err := p.Stream(t.Context(), func(r *study.Result) error {
		parents, _ := r.Configuration.Param("parents")
		sigma, _ := r.Configuration.Param("sigma")
		got = append(got, fmt.Sprintf("%v/%v/%d", parents, sigma, r.Run))
		alone := tinySphere(params{"sigma": {sigma.String()}, "parents": {parents.String()}})
		alone.Runs, alone.FirstRun = 1, r.Run
		if want := collect(t, alone)[0].Best; r.Best != want {
			t.Errorf("%s: %v, but %v alone", got[len(got)-1], r.Best, want)
		}
		return nil
	}, nil)
	want := strings.Fields("30/1/0 30/1/1 30/3/0 30/3/1 10/3/0 10/3/1 10/5/0 10/5/1 30/5/0 30/5/1 30/7/9")
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	if evaluations := float64(7*(30+3*200) + 4*(10+3*200)); p.Configurations != 6 || p.TotalRuns != 11 || p.Evaluations != evaluations {
		t.Errorf("%d configurations, %d runs, %v evaluations", p.Configurations, p.TotalRuns, p.Evaluations)
	}
}

func TestEstimateGrowsWithTheStudy(t *testing.T) {
	s := tinySphere(nil)
	s.Runs, s.Generations, s.Backend = 1e6, []int64{1e6}, cpuBackend
	p := mustPlan(t, s)
	// No processor does these 2·10¹⁴ evaluations at 10¹¹ a second on each thread.
	if e, err := p.Estimate(t.Context(), p.Workload(p.Spans(0))); err != nil || !(e.Seconds*float64(p.threads) > 2e3) || math.IsInf(e.Seconds, 0) {
		t.Errorf("%+v, %v", e, err)
	}
}

func TestProbesFollowTheWork(t *testing.T) {
	small, large := tinySphere(params{"parents": {"200"}}), tinySphere(params{"parents": {"200"}, "sigma": {"1"}})
	large.Runs *= 3
	p, ofLarge := mustPlan(t, small, large), study.Span{Configuration: 1, Count: large.Runs}
	for want, spans := range map[[2]int][]study.Span{
		{probePoints / 4, 3 * probePoints / 4}: {{Count: small.Runs}, ofLarge},
		{0, probePoints}:                       {ofLarge},
	} {
		var points [2]int
		for _, pr := range p.probes(p.Workload(slices.Values(spans))) {
			points[pr.grid] += pr.points
		}
		if points != want {
			t.Errorf("points by grid: %v, want %v", points, want)
		}
	}
}

func TestASampledRunIsTheSameAlone(t *testing.T) {
	s := tinySphere(params{"sigma": {"0.1..2"}, "parents": {"3", "4"}})
	s.Samples, s.Seeds, s.Generations = 5, []uint64{7, 8}, []int64{1, 2}
	results := collect(t, s)
	if len(results) != 5*2*2*2 {
		t.Fatalf("%d runs", len(results))
	}
	for _, r := range results {
		c := r.Configuration
		sigma, _ := c.Param("sigma")
		parents, _ := c.Param("parents")
		alone := tinySphere(params{"sigma": {sigma.String()}, "parents": {parents.String()}})
		alone.Seeds, alone.Generations = []uint64{c.Seed}, []int64{c.Generations}
		if want := collect(t, alone)[r.Run].Best; r.Best != want {
			t.Errorf("%+v: %v, but %v alone", c, r.Best, want)
		}
	}
}

func tinySphere(given params) study.Settings {
	return study.Settings{Algorithms: []string{"fes"}, Functions: []string{"sphere"}, Dims: []int64{2}, Generations: []int64{3}, Runs: 2, Params: given}
}
