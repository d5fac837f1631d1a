package cpu

import (
	"unsafe"

	"gorgonia.org/tensor"

	"github.com/esgpu/esgpu/cpu/internal/simd"
	"github.com/esgpu/esgpu/internal/backend"
)

// A store holds one tensor as [row][lane], where lane = run×width + individual.
type store struct {
	dense *tensor.Dense
	// One of these is dense's backing, which kernels use directly.
	floats []float64
	words  []uint32
	stride int
	broadcast
}

func newStore(t backend.Tensor, runs int) *store {
	s := &store{stride: padded(runs * t.Width)}
	shape := tensor.WithShape(t.Rows, s.stride)
	if t.Kind == backend.Uint32 {
		s.words = aligned[uint32](t.Rows * s.stride)
		s.dense = tensor.New(shape, tensor.WithBacking(s.words))
	} else {
		s.floats = aligned[float64](t.Rows * s.stride)
		s.dense = tensor.New(shape, tensor.WithBacking(s.floats))
	}
	return s
}

// row returns the first lanes of a row of floats.
func (s *store) row(i, lanes int) []float64 { return s.floats[i*s.stride:][:lanes] }

type element interface{ float64 | float32 | uint32 }

const cacheLine = 64

// aligned returns n zeros that start on a cache line, with simd.Slack more behind them.
func aligned[T element](n int) []T {
	size := int(unsafe.Sizeof(T(0)))
	memory := make([]T, n+simd.Slack+cacheLine/size)
	skip := int(-uintptr(unsafe.Pointer(&memory[0]))%cacheLine) / size
	return memory[skip:][:n]
}

func padded(lanes int) int { return (lanes + simd.Group - 1) &^ (simd.Group - 1) }

// pad extends a row to whole groups with copies of its last lane. Padding then
// leaves the box, or needs a slow path, only when a real lane does.
func pad[T element](row []T) []T {
	whole := row[:padded(len(row))]
	for i := len(row); i < len(whole); i++ {
		whole[i] = row[len(row)-1]
	}
	return whole
}

// scratch is the rows that operations work in, each as long as the widest
// tensor's. Nothing in them outlives an operation.
type scratch struct {
	words  [4][]uint32
	noise  [4][]float32
	floats [3][]float64
}

const scratchLaneBytes = 4*4 + 4*4 + 3*8 + broadcastLaneBytes

func newScratch(lanes int) scratch {
	var s scratch
	for i := range s.words {
		s.words[i], s.noise[i] = aligned[uint32](lanes), aligned[float32](lanes)
	}
	for i := range s.floats {
		s.floats[i] = aligned[float64](lanes)
	}
	return s
}
