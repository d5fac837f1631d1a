package gpu

import (
	"iter"
	"math/bits"

	"github.com/esgpu/esgpu/gpu/internal/ptx"
	"github.com/esgpu/esgpu/internal/backend"
)

// partialSums is the number that docs/numerics.md gives a sum across individuals.
const partialSums = 32

func (b *batch) record(op backend.Record) {
	l, dim, widest := b.program.RunState, b.program.Dim(), op.Cost
	if op.Survivors.Width > widest.Width {
		widest = op.Survivors
	}
	b.perRun("record", widest, ptx.Stretch, 2+dim/widest.Width, op.X, op.Cost, op.Cost.Width, op.Survivors, op.Survivors.Width,
		op.Mean, op.MeanTarget, op.Converged, dim, float64(op.Spent), float64(op.Next),
		l.Target, l.MaxGenerations, l.MaxEvaluations, l.Best, l.BestX, l.Final, l.Generations, l.Evaluations)
}

func (b *batch) reduce(op backend.Reduce) {
	if op.To == backend.Mean {
		b.perRow("reduce_mean", op.Src, op.Src.Rows, op.Dst, op.Src)
		return
	}
	b.perRow("reduce_extreme", op.Src, op.Src.Rows, op.Dst, op.Src, op.To == backend.HighestFinite)
}

func (b *batch) covariance(op backend.Covariance) {
	n := op.X.Rows
	b.perRow("covariance", op.X, n*(n+1)/2, op.Dst, op.X, op.Mean, n)
}

// perRow launches a kernel that starts with BATCH, a team size and a first row,
// with a team for each of so many rows of each run.
func (b *batch) perRow(name string, over backend.Tensor, rows int, args ...any) {
	width := over.Width
	team := min(1<<bits.Len(uint(width-1)), partialSums)
	for first, count := range b.bands(rows, team) {
		b.launch(name, count*team, width, width/team+1, append(append(b.common(over), team, first), args...)...)
	}
}

// bands yields the first row and the length of bands of rows whose threads, so
// many to a row of a run, can be numbered in 32 bits.
func (b *batch) bands(rows, threads int) iter.Seq2[int, int] {
	most := max(1, b.device.launchWork/max(1, b.runs*threads))
	return func(yield func(first, count int) bool) {
		for first := 0; first < rows; first += most {
			if !yield(first, min(most, rows-first)) {
				return
			}
		}
	}
}
