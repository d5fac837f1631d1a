package cpu

import "github.com/esgpu/esgpu/internal/backend"

func (b *batch) writeRing(op backend.WriteRing) {
	b.copyRows(op.Ring, b.slot(op.Ring, op.Src), op.Src, 0, op.Src.Rows)
}

func (b *batch) readRing(op backend.ReadRing) {
	b.copyRows(op.Dst, 0, op.Ring, b.slot(op.Ring, op.Dst), op.Dst.Rows)
}

// slot returns the first row of this generation's slot in a ring of such items.
func (b *batch) slot(ring, item backend.Tensor) int {
	return int(b.generation%uint32(ring.Rows/item.Rows)) * item.Rows
}

func (b *batch) copyRows(dst backend.Tensor, to int, src backend.Tensor, from, rows int) {
	out, in, lanes := b.output(dst), b.stores[src.ID], padded(b.lanes(src))
	for j := range rows {
		if src.Kind == backend.Uint32 {
			copy(out.words[(to+j)*out.stride:], in.words[(from+j)*in.stride:][:lanes])
		} else {
			copy(out.row(to+j, lanes), in.row(from+j, lanes))
		}
	}
}
