package pso

import (
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/testkit/harness"
)

func TestParticlesFollowTheBestPointsThatTheyKnow(t *testing.T) {
	const size = 9
	for _, settings := range []string{"neighbours=1", "neighbourhood=global"} {
		b := harness.Whole(t, PSO, "population=9 boundary=none "+settings, []float64{0}, []float64{1}, nil)
		op := harness.OpOf[backend.MoveSwarm](b.Step)
		own := b.Read(op.X)
		for generation := range uint32(5) {
			var guides []float64
			for k := range size {
				guides = append(guides, min(own[(k+size-1)%size], own[k], own[(k+1)%size]))
			}
			b.Advance(generation + 1)
			for k, x := range b.Read(op.X) {
				own[k] = min(own[k], x)
			}
			b.Expect("own best points", op.Own, own...)
			if op.Guide.Width == size {
				b.Expect("the ring's guides", op.Guide, guides...)
			} else {
				b.Expect("the swarm's guide", op.Guide, slices.Min(own))
			}
		}
	}
}
