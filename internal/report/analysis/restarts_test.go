package analysis

import (
	"math"
	"testing"

	"github.com/esgpu/esgpu/internal/study"
)

// One run in four reaches the first ten targets after 30 evaluations, and the others give up after 100. The number of restarts is geometric.
func TestSimulatedRestartsFollowTheGeometricLaw(t *testing.T) {
	const dim, targets = 2, 10
	for _, runs := range []int{4, 60, 2500} {
		p, rt, random := &Problem{}, &Runtimes{}, newRandom()
		for run := range runs {
			var hits []int64
			for run%4 == 1 && len(hits) < targets {
				hits = append(hits, 30)
			}
			rt.keepTrial(hits, 100, random)
			rt.add(hits, 100, dim)
		}
		rt.simulateRestarts(dim)
		c := &Contender{Entries: []*Entry{{Problem: p, Runtimes: rt}}}
		for k, share := range c.ECDF([]*Problem{p}) {
			tries := max(0, math.Floor((Budgets[k]*dim-30)/100)+1)
			if got, want := share*study.TargetCount/targets, 1-math.Pow(0.75, tries); math.Abs(got-want) > 0.04 { // three standard errors of a sample of 1,000
				t.Fatalf("%d runs: %v succeed within %v evaluations, want %v", runs, got, Budgets[k]*dim, want)
			}
		}
	}
}
