package plan

import (
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/study"
)

func planOf(t *testing.T, blocks ...study.Settings) *Plan {
	t.Helper()
	p, err := New(blocks, nil)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func configurationsOf(p *Plan) (all []*study.Configuration) {
	for _, g := range p.Grids {
		for i := range g.Size() {
			all = append(all, g.Configuration(i))
		}
	}
	return all
}

func tinySphere(given params) study.Settings {
	return study.Settings{Algorithms: []string{"fes"}, Functions: []string{"sphere"}, Dims: []int64{2}, Generations: []int64{3}, Runs: 2, Params: given}
}

func TestAParameterWithNoEffectRepeatsNothing(t *testing.T) {
	p := planOf(t, tinySphere(params{"mutation": {"gaussian", "cauchy"}, "cauchy-scale": {"2", "3", "4"}}))
	if p.Configurations != 1+3 {
		t.Errorf("%d configurations", p.Configurations)
	}
}

func TestBlocksThatCannotBeMerged(t *testing.T) {
	for want, change := range map[string]func(*study.Settings){
		"block 2: fes on sphere repeats a configuration of block 1": func(s *study.Settings) { s.Label = "again" },
		"other run numbers":                             func(s *study.Settings) { s.Runs = 3 },
		"block 2: --threads: holds for the whole study": func(s *study.Settings) { s.Threads = 1 },
	} {
		second := tinySphere(nil)
		change(&second)
		if _, err := New([]study.Settings{tinySphere(nil), second}, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestADefaultDimensionCountsTowardsTheLimit(t *testing.T) {
	l := layout{variables: maxVariables - 29}
	if err := l.add(&study.Settings{Functions: []string{"sphere"}}); err == nil || !strings.Contains(err.Error(), "variables between them") {
		t.Error(err)
	}
}

func TestVariedCoversWhatDiffersBetweenBlocks(t *testing.T) {
	first, second := tinySphere(params{"offspring": {"200"}}), tinySphere(params{"parents": {"5"}})
	second.Label, second.Start, second.Targets = "b", []float64{1, -2}, []float64{0.5}
	p := planOf(t, first, second)
	var got []string
	for _, column := range p.Schema().Columns() {
		cells := column.Name
		for _, c := range configurationsOf(p) {
			cells += ","
			if v, ok := column.Value(c); ok {
				cells += v.String()
			}
		}
		got = append(got, cells)
	}
	if want := []string{"label,,b", "start,,1 -2", "parents,30,5", "target,,0.5"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

type params = map[string][]string
