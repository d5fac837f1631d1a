package algorithm

import (
	"sync"

	"github.com/esgpu/esgpu/internal/lane"
	"github.com/esgpu/esgpu/internal/param"
)

// restartNumbers bounds the coordinates of a population that a restart doubles, so that memory never ends a run.
const restartNumbers = 1 << 21

// Restarts is Auger and Hansen's IPOP.
var Restarts = param.Whole(StopsGroup, "restarts", "how often a run that has converged starts again, with twice the population", 9, 0, 1000)

// Restarted returns the size of a population in this program's stage, and offers the next stage if there is one.
func (b *Builder) Restarted(size int) int {
	for range b.Stage {
		if size*b.Dim <= restartNumbers {
			size *= 2
		}
	}
	if a, next := b.algorithm, b.Request; next.stage < b.Count(Restarts.Name, 0) {
		next.stage++
		b.Restart = sync.OnceValues(func() (*Program, error) { return a.Build(next) })
	}
	return size
}

// key returns the seed of a request's stage, whose generations count from 0 again.
func (r Request) key() uint64 {
	if r.stage == 0 {
		return r.Seed
	}
	low, high, _, _ := lane.Philox(0, 0, lane.PurposeRestart, uint32(r.stage), uint32(r.Seed), uint32(r.Seed>>32))
	return uint64(high)<<32 | uint64(low)
}
