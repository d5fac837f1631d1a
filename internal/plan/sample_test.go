package plan

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/study"
)

func sampleOf(t *testing.T, method string, count int64, given params) *Plan {
	t.Helper()
	s := tinySphere(given)
	s.Samples, s.Sampling = count, method
	return planOf(t, s)
}

func drawn(p *Plan, name string) (values []float64) {
	for _, c := range configurationsOf(p) {
		v, _ := c.Param(name)
		values = append(values, v.Number)
	}
	return values
}

func TestARandomSampleKeepsItsPoints(t *testing.T) {
	// 0.01 · 1000^u, with u from an implementation of Philox in Python.
	want := []float64{0.047792785, 0.21004352, 0.081429926}
	small := sampleOf(t, study.RandomSampling, 3, params{"sigma": {"log:0.01..10"}})
	large := sampleOf(t, study.RandomSampling, 1000, params{"sigma": {"log:0.01..10"}, "sigma-floor": {"0..0.001"}})
	if got, more := drawn(small, "sigma"), drawn(large, "sigma")[:3]; !slices.Equal(got, want) || !slices.Equal(more, want) {
		t.Errorf("got %v and %v, want %v", got, more, want)
	}
	reseeded := tinySphere(params{"sigma": {"log:0.01..10"}})
	reseeded.Samples, reseeded.SampleSeed = 3, new(uint64(2))
	if slices.Equal(drawn(planOf(t, reseeded), "sigma"), want) {
		t.Error("the seed has no effect")
	}
}

func TestALatinHypercubeFillsEveryStratum(t *testing.T) {
	const n = 60
	p := sampleOf(t, study.LatinSampling, n, params{
		"sigma": {"log:0.001..1000"}, "sigma-floor": {"0..6e-4"}, "parents": {"1..20"}, "offspring": {"30", "50", "90"},
	})
	for name, c := range map[string]struct {
		strata  int
		stratum func(float64) float64
	}{
		"sigma":       {n, func(x float64) float64 { return 10 * (math.Log10(x) + 3) }},
		"sigma-floor": {n, func(x float64) float64 { return x * 1e5 }},
		"parents":     {20, func(x float64) float64 { return x - 1 }},
		"offspring":   {3, func(x float64) float64 { return x / 40 }},
	} {
		counts := make([]int, c.strata)
		for _, x := range drawn(p, name) {
			counts[int(c.stratum(x))]++
		}
		if slices.Min(counts) != n/c.strata || slices.Max(counts) != n/c.strata {
			t.Errorf("%s: points in each stratum: %v", name, counts)
		}
	}
	quadrants := map[[2]bool]int{}
	floors := drawn(p, "sigma-floor")
	for i, sigma := range drawn(p, "sigma") {
		quadrants[[2]bool{sigma < 1, floors[i] < 3e-4}]++
	}
	if counts := slices.Sorted(maps.Values(quadrants)); len(counts) < 4 || counts[0] < n/8 {
		t.Errorf("the axes move together: %v", quadrants)
	}
}

func TestSampledPointsShareProgramsAndAreDistinct(t *testing.T) {
	p := sampleOf(t, study.RandomSampling, 500, params{"sigma": {"1..2"}, "boundary": {"clip", "reflect"}})
	if p.Configurations != 500 || len(p.Grids) != 2 || p.Grids[0].Shapes != 1 {
		t.Errorf("%d configurations in %d blocks", p.Configurations, len(p.Grids))
	}
	parents := drawn(sampleOf(t, study.RandomSampling, 500, params{"parents": {"log:1..4"}}), "parents")
	if slices.Sort(parents); !slices.Equal(parents, []float64{1, 2, 3, 4}) {
		t.Errorf("parents: %v", parents)
	}
}
