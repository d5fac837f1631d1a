package plan

import (
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/study"
)

func TestShardsShareAllRunsEvenly(t *testing.T) {
	cheap := study.Settings{Algorithms: []string{"esss"}, Functions: []string{"sphere"}, Dims: []int64{2}, Generations: []int64{9, 99}, Runs: 400_000, FirstRun: 5}
	costly := cheap
	costly.Generations, costly.Runs = []int64{99_999}, 320
	p, err := New([]study.Settings{cheap, costly}, nil)
	if err != nil {
		t.Fatal(err)
	}
	// All have one size of population, so cost goes with generations, the first included.
	costs, ends := []float64{10, 100, 100_000}, []int64{400_005, 400_005, 325}
	for _, n := range []int{1, 3, 16, 1000} {
		spans := p.Shards(n)
		shares, next, pieces := make([]float64, n), []int64{5, 5, 5}, 0
		for shard, s := range spans {
			if s.First != next[s.Configuration] || s.Count < 1 {
				t.Fatalf("%d shards: %+v follows run %d", n, s, next[s.Configuration]-1)
			}
			next[s.Configuration], pieces = s.End(), pieces+1
			shares[shard-1] += costs[s.Configuration] * float64(s.Count)
		}
		if !slices.Equal(next, ends) || pieces > 16*n+len(costs) {
			t.Errorf("%d shards end at %v, in %d pieces", n, next, pieces)
		}
		if fair := 76e6 / float64(n); slices.Max(shares) > fair*1.04+costs[2] {
			t.Errorf("%d shards: one has %v, and a fair share is %v", n, slices.Max(shares), fair)
		}
	}
}
