package cpu

import "github.com/esgpu/esgpu/internal/backend"

func (b *batch) join(op backend.Join) {
	dst, first, second := b.output(op.Dst).row(0, b.lanes(op.Dst)), b.floatsOf(op.A), b.floatsOf(op.B)
	interleave(dst, first, op.Dst.Width, op.A.Width)
	interleave(dst[op.A.Width:], second, op.Dst.Width, op.B.Width)
	pad(dst)
}

// interleave copies src's runs of so many lanes to places in dst that are stride apart.
func interleave(dst, src []float64, stride, width int) {
	if width == 1 {
		for run, v := range src {
			dst[run*stride] = v
		}
		return
	}
	for run := range len(src) / width {
		copy(dst[run*stride:], src[run*width:][:width])
	}
}

type gathering backend.Gather

func (b *batch) gather(op backend.Gather) {
	b.output(op.Dst)
	if op.More.Present() {
		pad(b.wordsOf(op.Picks))
	}
	// The time goes on reading the sources.
	if job, work := gathering(op), op.Dst.Rows*max(b.lanes(op.Dst), b.lanes(op.Src)/2); b.shares(work) {
		share(b, job, (*gathering).run, work, op.Dst.Rows, 1)
	} else {
		job.run(b, 0, op.Dst.Rows)
	}
}

// run gathers some rows.
func (op *gathering) run(b *batch, from, to int) {
	dst, picks := b.stores[op.Dst.ID], b.wordsOf(op.Picks)
	if !op.More.Present() {
		for j := from; j < to; j++ {
			b.take(dst.row(j, 0), &op.Src, j, picks, op.Picks.Width)
		}
		return
	}
	// Every lane takes a value from both sources, and keeps one.
	n, width := padded(b.lanes(op.Picks)), op.Picks.Width
	inSrc, inMore, isMore := b.words[0][:n], b.words[1][:n], b.words[2][:n]
	b.kernels.SplitPicks(inSrc, inMore, isMore, picks[:n], uint32(op.Src.Width))
	for j := from; j < to; j++ {
		first := b.take(b.floats[0], &op.Src, j, inSrc, width)
		second := b.take(b.floats[1], &op.More, j, inMore, width)
		b.kernels.EitherValue(dst.row(j, n), first, second, isMore)
	}
}

// gatherRow sets dst to the picked individuals of row j of src, and returns the padded row.
func (b *batch) gatherRow(dst []float64, src backend.Tensor, j int, picks backend.Tensor) []float64 {
	return b.take(dst, &src, j, b.wordsOf(picks), picks.Width)
}

// take is gatherRow for picks that are in no tensor, with width of them to a run.
func (b *batch) take(dst []float64, src *backend.Tensor, j int, picks []uint32, width int) []float64 {
	row := b.rowOf(src, j)
	dst = dst[:b.runs*width]
	switch {
	case src.Width > 1:
		b.kernels.Gather(dst, row, picks[:len(dst)], src.Width, width)
	case width > 1:
		b.kernels.Spread(dst, row, width)
	default:
		copy(dst, row)
	}
	return pad(dst)
}
