package simd

import (
	"math"

	"github.com/esgpu/esgpu/internal/lane"
)

// unbranched replaces the portable loop that would branch on a random bit, and so be mispredicted half the time.
func unbranched(k Lanewise) Lanewise {
	k.Normal = normalUnbranched
	return k
}

func normalUnbranched(z0, z1 []float32, radius, direction []uint32) {
	for i := range z0 {
		// Bit 1 of the direction only exchanges the pair.
		a, b := lane.Normal(radius[i], direction[i]&^2)
		first, second := math.Float32bits(a), math.Float32bits(b)
		change := (first ^ second) & -(direction[i] >> 1 & 1)
		z0[i], z1[i] = math.Float32frombits(first^change), math.Float32frombits(second^change)
	}
}
