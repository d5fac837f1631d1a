package simd

import (
	"fmt"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// passRows makes the arguments named by the bits of shared of length 1, and dst the same as argument alias if it can be.
func (s *source) passRows(arity, shared, alias int) (dst []float64, arguments [3][]float64) {
	dst = s.floats(Group * (1 + s.IntN(9)))
	for i := range arity {
		switch {
		case shared>>i&1 == 1:
			arguments[i] = s.floats(1)
		case i == alias:
			arguments[i] = dst
		default:
			arguments[i] = s.floats(len(dst))
		}
	}
	for i := arity; i < len(arguments); i++ {
		arguments[i] = s.floats(1)
	}
	return dst, arguments
}

func TestPass(t *testing.T) {
	for op, f := range bytecode.Functions {
		if f.Apply == nil {
			continue
		}
		t.Run(f.Name, func(t *testing.T) {
			for shared := range 1 << f.Arity {
				for seed := range 480 >> f.Arity * styles {
					alias := seed / styles % (f.Arity + 1)
					what := fmt.Sprintf("shared %03b, alias %d", shared, alias)
					agree(t, what, seed, func(k *Kernels, s *source) {
						dst, in := s.passRows(f.Arity, shared, alias)
						want := make([]float64, len(dst))
						for i := range want {
							want[i] = f.Apply(at(in[0], i), at(in[1], i), at(in[2], i))
						}
						k.Pass(bytecode.Op(op), dst, in[0], in[1], in[2])
						if k == &portable && !slices.Equal(bitsOf(dst), bitsOf(want)) {
							t.Fatalf("%s, seed %d: the portable pass gives %v, want %v", what, seed, dst, want)
						}
					})
				}
			}
		})
	}
}
