package engine_test

import (
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/plan"
	"github.com/esgpu/esgpu/internal/study"
)

func allRuns(t *testing.T, s study.Settings) (all []study.Result) {
	t.Helper()
	s.Backend = "cpu"
	planned, err := engine.New(s)
	if err == nil {
		err = planned.Stream(t.Context(), func(r *study.Result) error {
			all = append(all, *r)
			all[len(all)-1].X = slices.Clone(r.X)
			return nil
		}, nil)
	}
	if err != nil {
		t.Fatalf("%+v: %v", s, err)
	}
	return all
}

func TestAConfigurationAloneRepeatsItsRuns(t *testing.T) {
	var names []string
	for _, a := range algorithm.All() {
		names = append(names, a.Name)
	}
	soft := []string{"esss"}
	for _, s := range []study.Settings{
		{Algorithms: names, Functions: []string{"f9"}, Dims: []int64{3}, Seeds: []uint64{1<<64 - 1}},
		{Formula: "x1*x2 + rand()", Maximize: true, Start: []float64{1, 2}, Algorithms: soft, Targets: []float64{3}},
		{Functions: []string{"bimodal"}, Lower: []float64{0}, Algorithms: soft, Evaluations: []int64{90}, Params: map[string][]string{
			"h": {"1", "3"}, "mutation": {"gaussian", "cauchy"}, "cauchy-scale": {"0.3", "2"},
		}},
		{Functions: []string{"branin"}, Samples: 3, Params: map[string][]string{"sigma": {"log:0.01..1"}}},
	} {
		s.Runs, s.FirstRun, s.Generations = 1, 7, []int64{6}
		for _, want := range allRuns(t, s) {
			got := allRuns(t, plan.SettingsOf(want.Configuration))
			if len(got) != 1 || got[0].Run != 7 || got[0].Best != want.Best || got[0].Stop != want.Stop ||
				got[0].Evaluations != want.Evaluations || !slices.Equal(got[0].X, want.X) {
				t.Errorf("%+v: got %+v, want %+v", want.Configuration, got, want)
			}
		}
	}
}
