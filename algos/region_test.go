package algos

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/algos/internal/de"
	"github.com/esgpu/esgpu/algos/internal/pso"
	"github.com/esgpu/esgpu/algos/internal/random"
	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/testkit/harness"
)

func TestExtremeSwarmsStayFiniteAndInside(t *testing.T) {
	const far = backend.MaxCoordinate
	lower, upper := []float64{-far, 3, 0, 0}, []float64{far, 3, far, 1e-310}
	for a, settings := range map[*algorithm.Algorithm]string{
		de.DE:         "population=4 differential-weight=2 base=current-to-best",
		de.JDE:        "population=4 renewal=1",
		pso.PSO:       "population=2 inertia=2 cognitive=10 social=10 velocity-limit=none",
		random.Search: "population=1",
	} {
		for _, rule := range algorithm.BoundaryParam(param.None).Choices {
			for _, start := range [][]float64{nil, upper} {
				b := harness.Whole(t, a, settings+" boundary="+rule, lower, upper, start)
				x := harness.OpOf[backend.Evaluate](b.Step).X
				for generation := range uint32(60) {
					b.Advance(generation + 1)
					for i, v := range b.Read(x) {
						if low, high := b.Limits(i / x.Width); !(low <= v && v <= high) {
							t.Fatalf("%s --boundary %s: x%d = %v", a.Name, rule, i/x.Width+1, v)
						}
					}
				}
			}
		}
	}
}

func TestPointsFillTheRegionAroundTheStart(t *testing.T) {
	const size, far = 2000, backend.MaxCoordinate
	start := []float64{1, 5e-7, 3, -200, 0}
	want := [][2]float64{{0, 11}, {4e-7, 6e-7}, {3, 3}, {-220, -180}, {-0.1, 0.1}}
	for _, a := range []*algorithm.Algorithm{de.DE, pso.PSO, random.Search} {
		b := harness.Whole(t, a, "population=2000 start-spread=0.1", []float64{0, 0, 3, -far, -far}, []float64{100, 1e-6, 3, far, far}, start)
		for j, row := range slices.Collect(slices.Chunk(b.Read(harness.OpOf[backend.Evaluate](b.First).X), size)) {
			low, high, slack := slices.Min(row), slices.Max(row), (want[j][1]-want[j][0])/100
			if row[0] != start[j] || math.Abs(low-want[j][0]) > slack || math.Abs(high-want[j][1]) > slack {
				t.Errorf("%s: x%d starts with %v and spans %v to %v, want %v and %v", a.Name, j+1, row[0], low, high, start[j], want[j])
			}
		}
	}
}

func TestStartSpreadNeedsAStart(t *testing.T) {
	b := harness.New(t, de.DE, 1, "")
	if _, err := de.DE.Build(algorithm.Request{Problem: b.Problem, Values: param.Values{"start-spread": {Number: 0.5}}}); err == nil || !strings.Contains(err.Error(), "--start") {
		t.Errorf("got %v", err)
	}
}
