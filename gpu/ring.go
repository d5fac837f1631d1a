package gpu

import (
	"github.com/esgpu/esgpu/gpu/internal/driver"
	"github.com/esgpu/esgpu/internal/backend"
)

// slot returns the address of this generation's slot in a ring of such items.
func (b *batch) slot(ring, item backend.Tensor) driver.Pointer {
	slot := b.generation % uint32(ring.Rows/item.Rows)
	return b.tensors[ring.ID] + driver.Pointer(int64(slot)*item.Bytes(b.runs))
}

// copyTensor copies the memory that a tensor of that shape takes, with a thread
// for each word. Stopped runs are copied too, so a ring gets a run's last generation.
func (b *batch) copyTensor(dst, src driver.Pointer, shape backend.Tensor) {
	words := shape.Width * shape.Kind.Size() / 4
	for first, count := range b.bands(shape.Rows, words) {
		offset := driver.Pointer(4*words*b.runs) * driver.Pointer(first)
		b.launch("keep", count*words, count*words, 1, dst+offset, src+offset, b.runs, driver.Pointer(0), 1)
	}
}
