package analysis

import (
	"math/rand/v2"
	"slices"

	"github.com/esgpu/esgpu/internal/study"
)

// Restarts are simulated from at most mostResampled runs of an entry, and at least leastSimulated times for each target.
const mostResampled, leastSimulated = 1000, 300

// A trial is what the simulation of restarts needs of a run.
type trial struct {
	hits        []int64
	evaluations int64
}

// newRandom has a fixed seed, so that a report is the same each time.
func newRandom() *rand.Rand { return rand.New(rand.NewPCG(1, 1)) }

// keepTrial keeps a random sample of the runs, by reservoir sampling.
func (rt *Runtimes) keepTrial(hits []int64, evaluations int64, random *rand.Rand) {
	if len(rt.trials) < mostResampled {
		rt.trials = append(rt.trials, trial{slices.Clone(hits), evaluations})
	} else if i := random.IntN(rt.Runs + 1); i < mostResampled {
		rt.trials[i] = trial{slices.Clone(hits), evaluations}
	}
}

// simulateRestarts replaces the ECDF by that of an algorithm which starts again whenever a run ends short of the target.
// As in COCO's post-processing, a runtime is the sum over runs drawn with replacement, up to the first that succeeds.
func (rt *Runtimes) simulateRestarts(dim int) {
	n := len(rt.trials)
	if n == 0 {
		return
	}
	random := newRandom()
	// Every run comes first equally often, so nothing is left to chance where all succeed.
	rt.reached, rt.samples = nil, (leastSimulated+n-1)/n*n
	for target := range study.TargetCount {
		succeeds := func(t trial) bool { return target < len(t.hits) }
		if !slices.ContainsFunc(rt.trials, succeeds) {
			break
		}
		for sample := range rt.samples {
			t, spent := rt.trials[sample%n], 0.0
			for ; !succeeds(t); t = rt.trials[random.IntN(n)] {
				spent += float64(t.evaluations)
			}
			rt.count(budgetOf(spent+float64(t.hits[target]), dim))
		}
	}
	rt.trials = nil
}
