package cpu

import (
	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

// A numbering is what sets the random counters of a tensor's lanes.
type numbering struct {
	width  int
	stream uint32
}

func numberingOf(t backend.Tensor) numbering { return numbering{t.Width, t.Stream} }

// A layout caches what the lanes of one numbering need to draw random words.
type layout struct {
	// run and individual are each lane's part of the Philox counter.
	run, individual []uint32
	numbered        bool

	// The header is the first breeding block, which selection and mutation share.
	pick       []uint32
	z0, z1     []float32
	generation uint32
	hasHeader  bool
}

const layoutLaneBytes = 5 * 4

func newLayout(lanes int) *layout {
	return &layout{
		run: aligned[uint32](lanes), individual: aligned[uint32](lanes),
		pick: aligned[uint32](lanes), z0: aligned[float32](lanes), z1: aligned[float32](lanes),
	}
}

// layout returns t's layout, with run and individual as long as t's padded rows.
func (b *batch) layout(t backend.Tensor) *layout {
	l := b.layouts[t.ID]
	if l.numbered {
		return l
	}
	run, individual := l.run[:0], l.individual[:0]
	for _, number := range b.wordsOf(b.program.Ledger.Run) {
		for k := range t.Width {
			run, individual = append(run, number), append(individual, t.Stream+uint32(k))
		}
	}
	l.run, l.individual, l.numbered = pad(run), pad(individual), true
	return l
}

// header returns t's layout with this generation's header. It may overwrite the scratch words.
func (b *batch) header(t backend.Tensor) *layout {
	l := b.layout(t)
	if l.hasHeader && l.generation == b.generation {
		return l
	}
	w0, _, w2, w3 := b.draw(l.run, l.individual, lane.BlockBreed)
	n := len(w0)
	l.pick, l.z0, l.z1 = l.pick[:n], l.z0[:n], l.z1[:n]
	copy(l.pick, w0)
	b.kernels.Normal(l.z0, l.z1, w2, w3)
	l.generation, l.hasHeader = b.generation, true
	return l
}

// draw returns one block for each lane, in the scratch words.
func (b *batch) draw(run, individual []uint32, block uint32) (w0, w1, w2, w3 []uint32) {
	n, seed := len(run), b.program.Seed
	w0, w1, w2, w3 = b.words[0][:n], b.words[1][:n], b.words[2][:n], b.words[3][:n]
	b.kernels.Philox(w0, w1, w2, w3, run, individual, b.generation, block, uint32(seed), uint32(seed>>32))
	b.redrawn = 0
	return w0, w1, w2, w3
}
