package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type element interface{ float64 | float32 | uint32 }

var specials = []float64{
	0, math.Copysign(0, -1), 1, -1, 0.5, -0.5, 1.5, 2, -2.5, 3, math.Pi, math.Pi / 2, 709.8, -745.1, 1 << 52, 1e22, -1e300,
	math.Inf(1), math.Inf(-1), math.NaN(), math.MaxFloat64, -math.MaxFloat64, math.SmallestNonzeroFloat64, 0x1p-1022,
}

// A source makes test data. Two with the same seed make the same.
type source struct {
	*rand.Rand
	style int
	// buffers holds every row made, with its surroundings.
	buffers []any
}

const styles = 6

func newSource(seed int) *source {
	return &source{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), style: seed % styles}
}

// float keeps to one style, since a single odd lane can send all its neighbours down a slow path.
func (s *source) float() float64 {
	switch {
	case s.style == 0:
		return s.Float64()
	case s.style == 1:
		return math.Ldexp(s.NormFloat64(), s.IntN(40)-20)
	case s.style == 2:
		return math.Float64frombits(s.Uint64())
	case s.style == 3:
		return specials[s.IntN(3)]
	case s.style == 4 || s.IntN(24) == 0:
		return specials[s.IntN(len(specials))]
	default:
		return 5 * s.NormFloat64()
	}
}

func (s *source) single() float32 {
	if s.style == 2 {
		return math.Float32frombits(s.Uint32())
	}
	return float32(s.float())
}

func (s *source) word() uint32 {
	if s.style == 4 {
		return s.Uint32N(4)<<30 + s.Uint32N(5) - 2
	}
	return s.Uint32()
}

// row returns n values at a random alignment, among others that show up stray reads and writes.
func row[T element](s *source, n int, value func() T) []T {
	start := Group + s.IntN(Group)
	buffer := make([]T, start+n+Slack)
	for i := range buffer {
		buffer[i] = value()
	}
	s.buffers = append(s.buffers, buffer)
	return buffer[start : start+n]
}

func (s *source) floats(n int) []float64 { return row(s, n, s.float) }
func (s *source) words(n int) []uint32   { return row(s, n, s.word) }

// bits returns every buffer's bits, with all NaNs alike.
func (s *source) bits() (all [][]uint64) {
	for _, buffer := range s.buffers {
		switch b := buffer.(type) {
		case []float64:
			all = append(all, bitsOf(b))
		case []float32:
			all = append(all, bitsOf(b))
		case []uint32:
			all = append(all, bitsOf(b))
		}
	}
	return all
}

func bitsOf[T element](values []T) []uint64 {
	bits := make([]uint64, len(values))
	for i, v := range values {
		x := float64(v)
		if math.IsNaN(x) {
			x = math.NaN()
		}
		bits[i] = math.Float64bits(x)
	}
	return bits
}

// agree checks that call leaves the same bits in and around its rows with every set as with the portable one.
func agree(t *testing.T, what string, seed int, call func(*Kernels, *source)) {
	t.Helper()
	reference := newSource(seed)
	call(&portable, reference)
	want := reference.bits()
	for _, k := range Available()[1:] {
		s := newSource(seed)
		call(k, s)
		for n, got := range s.bits() {
			if slices.Equal(got, want[n]) {
				continue
			}
			i := 0
			for got[i] == want[n][i] {
				i++
			}
			t.Fatalf("%s, %s, seed %d: element %d of buffer %d is %v, want %v",
				k.Name, what, seed, i, n, math.Float64frombits(got[i]), math.Float64frombits(want[n][i]))
		}
	}
}
