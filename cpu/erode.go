package cpu

import "github.com/esgpu/esgpu/internal/backend"

func (b *batch) addPit(op backend.AddPit) {
	pits, pit, counts := b.output(op.Pits), b.stores[op.Pit.ID], b.wordsOf(op.Count)
	rows := op.Pit.Rows
	for run, when := range b.floatsOf(op.When) {
		if when == 0 {
			continue
		}
		first := int(counts[run]%uint32(op.Pits.Rows/rows)) * rows
		for i := range rows {
			pits.floats[(first+i)*pits.stride+run] = pit.floats[i*pit.stride+run]
		}
		counts[run]++
	}
}

// erode takes a run at a time. A pit is then a few scalars, which need no
// spreading, and the slots past the run's own count are never read.
func (b *batch) erode(op backend.Erode) {
	dim, width, rows := op.X.Rows, op.X.Width, backend.PitRows(op.X.Rows)
	dst, costs := b.output(op.Dst).floats, b.floatsOf(op.Cost)
	points, pits := b.stores[op.X.ID], b.stores[op.Pits.ID]
	sums := b.floats[0][:padded(width)]
	for run := range b.runs {
		count := uint32(op.Pits.Rows / rows)
		if op.Count.Present() {
			count = min(count, b.wordsOf(op.Count)[run])
		}
		copy(sums, costs[run*width:][:width])
		// The lanes past the width see the next run's points or the slack, and are dropped.
		x := view{points.floats[run*width:], points.stride}
		for slot := range int(count) {
			pit := view{pits.floats[slot*rows*pits.stride+run:], pits.stride}
			if dim == 2 {
				b.kernels.ErodePlane(sums, x.row(0, len(sums)), x.row(1, len(sums)),
					pit.at(0), pit.at(1), pit.at(2), pit.at(3), pit.at(4), pit.at(5), pit.at(6))
			} else {
				b.addDepth(sums, x, pit, dim)
			}
		}
		copy(dst[run*width:], sums[:width])
	}
}

func (b *batch) addDepth(costs []float64, x, pit view, dim int) {
	lanes := len(costs)
	squared, y := b.floats[1][:lanes], b.floats[2][:lanes]
	clear(squared)
	for i := range dim {
		clear(y)
		j, w := 0, 1+dim+i*dim
		for ; j+4 <= dim; j += 4 {
			b.kernels.Project4(y, x.row(j, lanes), x.row(j+1, lanes), x.row(j+2, lanes), x.row(j+3, lanes),
				pit.at(w+j), pit.at(w+j+1), pit.at(w+j+2), pit.at(w+j+3), pit.at(1+j), pit.at(2+j), pit.at(3+j), pit.at(4+j))
		}
		for ; j < dim; j++ {
			b.kernels.Project(y, x.row(j, lanes), pit.at(w+j), pit.at(1+j))
		}
		// The sum only grows, so a point that has left the pit stays out.
		if !b.kernels.AddSquare(squared, y) {
			return
		}
	}
	b.kernels.Erode(costs, squared, pit.at(0))
}
