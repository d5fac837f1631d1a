package lane_test

import (
	"flag"
	"math"
	"os"
	"testing"

	"pgregory.net/rapid"

	"github.com/esgpu/esgpu/internal/lane"
)

// TestMain makes the property tests repeatable. The command line can still override these.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "20000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// interval draws bounds whose width is finite: of any size, or a few floats apart, or equal.
func interval(t *rapid.T) (lower, upper float64) {
	const limit = math.MaxFloat64 / 2
	lower = rapid.Float64Range(-limit, limit).Draw(t, "lower")
	if !rapid.Bool().Draw(t, "tight") {
		return lower, rapid.Float64Range(lower, limit).Draw(t, "upper")
	}
	upper = lower
	for range rapid.IntRange(0, 3).Draw(t, "floats apart") {
		upper = math.Nextafter(upper, limit)
	}
	return lower, upper
}

func TestRepairsEndInsideAndLeaveInsidePointsAlone(t *testing.T) {
	for name, repair := range map[string]func(x, lower, upper float64) float64{"Clip": lane.Clip, "Reflect": lane.Reflect} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			lower, upper := interval(t)
			x := rapid.OneOf(rapid.Float64(), rapid.SampledFrom(append(withNeighbours(lower, upper), inf, -inf))).Draw(t, "x")
			got := repair(x, lower, upper)
			if !(lower <= got && got <= upper) || (lower <= x && x <= upper && got != x) {
				t.Fatalf("%v became %v", x, got)
			}
		}))
	}
}

func TestBetweenStaysInside(t *testing.T) {
	word := rapid.OneOf(rapid.Uint32(), rapid.Just[uint32](math.MaxUint32))
	rapid.Check(t, func(t *rapid.T) {
		lower, upper := interval(t)
		if got := lane.Between(word.Draw(t, "hi"), word.Draw(t, "lo"), lower, upper); !(lower <= got && got <= upper) {
			t.Fatalf("got %v", got)
		}
	})
}

func TestReflectMatchesBouncingOffTheWalls(t *testing.T) {
	const lower, upper = -1, 2
	for x := -40.0; x <= 40; x += 0.125 {
		want := x
		for want < lower || want > upper {
			want = 2*min(max(want, lower), upper) - want
		}
		if got := lane.Reflect(x, lower, upper); got != want {
			t.Errorf("Reflect(%v) = %v, want %v", x, got, want)
		}
	}
}
