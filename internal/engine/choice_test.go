package engine

import (
	"testing"

	"github.com/esgpu/esgpu/internal/study"
)

func TestAutoWantsEnoughWorkInWideBatches(t *testing.T) {
	for name, c := range map[string]struct {
		runs, generations int64
		offspring         []string
		want              bool
	}{
		"large":        {50, 2500, []string{"200"}, true},
		"short":        {50, 100, []string{"200"}, false},
		"narrow":       {2, 1e6, []string{"200"}, false},
		"partly wide":  {50, 1e4, []string{"200", "80"}, false},
		"largely wide": {50, 1e4, []string{"2000", "80"}, true},
	} {
		p := mustPlan(t, study.Settings{
			Algorithms: []string{"fes"}, Functions: []string{"rastrigin"}, Runs: c.runs, Generations: []int64{c.generations},
			Params: params{"offspring": c.offspring}, Threads: 1,
		})
		if got := p.gainsFromGPU(p.Workload(p.Spans(0))); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
