package gpu

import (
	"math/bits"

	"github.com/esgpu/esgpu/gpu/internal/ptx"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) eigen(op backend.Eigen) {
	n := op.Values.Rows
	// A member for each 2×2 block. A sweep is about 4n³ operations, or n³/25 units of work.
	slots := (n + 1) / 2
	team := min(1<<bits.Len(uint(slots*slots-1)), ptx.Threads)
	work := lane.JacobiSweeps * (n*n*n/25/team + n)
	b.launch("eigen", team, 1, work, append(b.common(op.Values), team, op.Values, op.Vectors, op.Matrix, op.When, n)...)
}
