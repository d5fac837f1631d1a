package replay

import (
	"bytes"
	"flag"
	"image/gif"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/figure"
	"github.com/esgpu/esgpu/internal/spec"
	"github.com/esgpu/esgpu/internal/study"
)

// sceneOf records run 0 of some settings.
func sceneOf(t *testing.T, flags spec.Flags) *scene {
	t.Helper()
	s, err := flags.Settings()
	if err != nil {
		t.Fatal(err)
	}
	s.Runs, s.Populations, s.Backend = 1, []int64{0}, "cpu"
	planned, err := engine.New(s)
	if err != nil {
		t.Fatal(err)
	}
	r := &Run{}
	if err := planned.Stream(t.Context(), func(result *study.Result) error { r.Result = *result; return nil }, nil); err != nil {
		t.Fatal(err)
	}
	made, err := r.scene(int(r.Generations))
	if err != nil {
		t.Fatal(err)
	}
	return made
}

func TestErosionIsTheFormulaOverTheLastPits(t *testing.T) {
	s := sceneOf(t, spec.Flags{"algorithm": "esss-dof", "function": "two-peaks", "start": "2.3,0", "generations": "300", "pits": "3"})
	if len(s.pits) < 6 {
		t.Fatalf("only %d pits", len(s.pits))
	}
	plain := s.sample(s.view, 40, 30, 0)
	for generation, kept := range map[int][]pit{s.pits[0].Generation - 1: nil, s.pits[1].Generation: s.pits[:2], s.pits[4].Generation: s.pits[2:5]} {
		for i, got := range s.erode(plain, generation).values {
			x, y := plain.point(i%40, i/40)
			want := math.Exp(-x*x-y*y) + 0.5*math.Exp(-(x-2.3)*(x-2.3)-y*y)
			for _, pit := range kept {
				p := pit.Rows
				u, v := p[3]*(x-p[1])+p[4]*(y-p[2]), p[5]*(x-p[1])+p[6]*(y-p[2])
				want -= p[0] * math.Exp(-(u*u+v*v)/2)
			}
			if math.Abs(got-want) > 1e-4 {
				t.Fatalf("generation %d at %v, %v: %v, want %v", generation, x, y, got, want)
			}
		}
	}
}

func TestTheAnimatedPeakMoves(t *testing.T) {
	s := sceneOf(t, spec.Flags{"algorithm": "phenotypic", "function": "moving-peak", "sigma": "0.2", "generations": "80"})
	var file bytes.Buffer
	if err := s.animate(t.Context(), &file, []int{0, 40, 80}); err != nil {
		t.Fatal(err)
	}
	film, err := gif.DecodeAll(&file)
	if err != nil || len(film.Image) != 3 {
		t.Fatal(err, film)
	}
	// Each frame paints the summit's shade, where the summit was not before.
	summit, previous := figure.Shade((bands-1.5)/bands), 0
	for i, frame := range film.Image {
		var columns []int
		for k, index := range frame.Pix {
			if r, g, b, a := frame.Palette[index].RGBA(); a > 0 && math.Abs(float64(r>>8)-float64(summit.R))+math.Abs(float64(g>>8)-float64(summit.G))+math.Abs(float64(b>>8)-float64(summit.B)) < 4 {
				columns = append(columns, k%frame.Stride)
			}
		}
		slices.Sort(columns)
		if len(columns) == 0 || columns[len(columns)/4] < previous+80 {
			t.Fatalf("frame %d: the summit is in columns %v, and was in %d", i, slices.Compact(columns), previous)
		}
		previous = columns[len(columns)/4]
	}
}

func TestTheViewHoldsThePopulation(t *testing.T) {
	for name, flags := range map[string]spec.Flags{
		"outside the box": {"algorithm": "phenotypic", "function": "moving-peak", "sigma": "0.2", "generations": "100"},
		"no box":          {"algorithm": "esss", "formula": "x1+x2", "start": "1e6,-3", "generations": "50"},
		"clones":          {"algorithm": "phenotypic", "formula": "x1+x2", "start": "1e300,0", "generations": "0"},
		"a flat box":      {"function": "sphere", "dim": "2", "lower": "1,-1", "upper": "1,1", "generations": "3"},
	} {
		s := sceneOf(t, flags)
		for _, p := range slices.Concat(s.individuals(0, 100), s.individuals(int(s.Generations), 100)) {
			if at := s.view.shares(p); !(min(at[0], at[1]) > 0 && max(at[0], at[1]) < 1) {
				t.Errorf("%s: %v is outside %v", name, p, s.view)
			}
		}
		if flags["start"] == "1e6,-3" && s.view[0].size() > 100 || s.view[0].size() > 2*backend.MaxCoordinate {
			t.Errorf("%s: %v is too wide", name, s.view)
		}
	}
}

func TestMomentsRiseFromFirstToLast(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		progress := append(rapid.SliceOfN(rapid.Float64Range(0, 1), 0, 80).Draw(t, "progress"), 0, 1)
		slices.Sort(progress)
		progress = progress[:slices.Index(progress, 1)+1]
		count := rapid.IntRange(2, 100).Draw(t, "count")
		got := moments(progress, count)
		if len(got) != min(count, len(progress)) || got[0] != 0 || got[len(got)-1] != len(progress)-1 ||
			!slices.IsSorted(got) || len(slices.Compact(slices.Clone(got))) != len(got) {
			t.Fatal(got)
		}
	})
}

func TestALongCurveKeepsItsEndsAndExtremes(t *testing.T) {
	y := make([]float64, 100_001)
	y[0], y[1234], y[5000], y[77_777], y[100_000] = 3, 9, math.NaN(), -9, 4
	s := curve("", 0, y)
	if n := len(s.Y); n > 202 || s.X[0] != 0 || s.Y[0] != 3 || s.X[n-1] != 100_000 || s.Y[n-1] != 4 || slices.Max(s.High) != 9 || slices.Min(s.Low) != -9 {
		t.Errorf("%+v", s)
	}
}
