package engine

import (
	"slices"
	"testing"

	"github.com/esgpu/esgpu/gpu"
	"github.com/esgpu/esgpu/internal/study"
)

func TestAutoWeighsTheShareTheCardAndTheStart(t *testing.T) {
	a100, gt1030 := gpu.Info{Multiprocessors: 108, Float64Ratio: 2}, gpu.Info{Multiprocessors: 3, Float64Ratio: 32}
	for name, c := range map[string]struct {
		algorithm                  string
		runs, pending, generations int64
		threads                    int
		card                       gpu.Info
		want                       bool
	}{
		"large":                 {"fes", 500, 500, 20_000, 8, a100, true},
		"over before it starts": {"fes", 500, 500, 100, 8, idealGPU, false},
		"narrow":                {"fes", 2, 2, 1e7, 2, idealGPU, false},
		"a small card":          {"fes", 500, 500, 20_000, 8, gt1030, false},
		"many of cma":           {"cma", 500, 500, 1e5, 2, a100, true},
		"a hundredth of those":  {"cma", 500, 5, 1e7, 2, idealGPU, false},
		"fast in float64":       {"fes", 500, 500, 1e5, 16, gpu.Info{Multiprocessors: 56, Float64Ratio: 2}, true},
		"slow in float64":       {"fes", 500, 500, 1e5, 16, gpu.Info{Multiprocessors: 56, Float64Ratio: 64}, false},
	} {
		e := mustPlan(t, study.Settings{
			Algorithms: []string{c.algorithm}, Functions: []string{"rastrigin"}, Runs: c.runs, Generations: []int64{c.generations},
		})
		d, err := e.demandOf(e.Workload(slices.Values([]study.Span{{Count: c.pending}})))
		if got := d.gainsFrom([]gpu.Info{c.card}, c.threads); err != nil || got != c.want {
			t.Errorf("%s: got %v, %v, for %+v", name, got, err, d)
		}
	}
}
