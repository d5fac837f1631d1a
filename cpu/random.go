package cpu

import (
	"unsafe"

	"github.com/esgpu/esgpu/internal/backend"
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

	// The header is the first four words of breeding, which selection and mutation share.
	pick       []uint32
	z0, z1     []float32
	generation uint32
	hasHeader  bool
	// Until hasNormals, z0 and z1 hold the words that the pair is made from.
	hasNormals bool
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
	for _, number := range b.wordsOf(b.program.RunState.Run) {
		for k := range t.Width {
			run, individual = append(run, number), append(individual, t.Stream+uint32(k))
		}
	}
	l.run, l.individual, l.numbered = pad(run), pad(individual), true
	return l
}

// header returns t's layout with this generation's header. It may overwrite the scratch words.
func (b *batch) header(t backend.Tensor) *layout {
	b.pickWords(t)
	l := b.layouts[t.ID]
	if !l.hasNormals {
		b.kernels.Normal(l.z0, l.z1, asWords(l.z0), asWords(l.z1))
		l.hasNormals = true
	}
	return l
}

// pickWords returns the header's first word, without the cost of its normal
// pair. It may overwrite the scratch words.
func (b *batch) pickWords(t backend.Tensor) []uint32 {
	l := b.layout(t)
	if !l.hasHeader || l.generation != b.generation {
		n, seed := len(l.run), b.program.Seed
		l.pick, l.z0, l.z1 = l.pick[:n], l.z0[:n], l.z1[:n]
		b.kernels.Philox(l.pick, b.words[1][:n], asWords(l.z0), asWords(l.z1), l.run, l.individual,
			b.generation, lane.PurposeBreed, uint32(seed), uint32(seed>>32))
		l.generation, l.hasHeader, l.hasNormals, b.redrawn = b.generation, true, false, 0
	}
	return l.pick
}

// spareWords lends a row of the scratch noise to an operation that needs words that outlast a draw.
func (b *batch) spareWords(row, lanes int) []uint32 { return asWords(b.noise[row][:lanes]) }

// asWords shares the row's memory.
func asWords(row []float32) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(row))), len(row))
}

// draw returns four words for each lane, in the scratch words.
func (b *batch) draw(run, individual []uint32, purpose uint32) (w0, w1, w2, w3 []uint32) {
	n, seed := len(run), b.program.Seed
	w0, w1, w2, w3 = b.words[0][:n], b.words[1][:n], b.words[2][:n], b.words[3][:n]
	b.kernels.Philox(w0, w1, w2, w3, run, individual, b.generation, purpose, uint32(seed), uint32(seed>>32))
	b.redrawn = 0
	return w0, w1, w2, w3
}
