// Package simd holds the CPU's kernels: loops over rows of values. The portable
// Go loop defines each one, and the AVX2, AVX-512 and NEON versions that internal/gen
// writes must give the same bits. The package imports lane and bytecode.
package simd

import (
	"fmt"
	"slices"
)

// Group is the number of lanes that every row is padded to a multiple of.
const Group = 16

// Kernels is one instruction set's version of every kernel.
type Kernels struct {
	// Name is the value of ESGPU_SIMD that selects the set.
	Name string
	Lanewise
	Runwise
	passes []pass
}

var portable = Kernels{"off", unbranched(lanewisePortable), runwisePortable, passesPortable[:]}

// Vectorised reports whether k does several lanes at once.
func (k *Kernels) Vectorised() bool { return k != &portable }

// Available returns the sets that this machine can run, slowest first.
func Available() []*Kernels { return append([]*Kernels{&portable}, accelerated()...) }

// Select returns the fastest available set that is not above limit. The empty limit allows all.
func Select(limit string) (*Kernels, error) {
	sets := Available()
	if limit == "" {
		return sets[len(sets)-1], nil
	}
	levels := []string{"off", "neon", "avx2", "avx512"}
	level := slices.Index(levels, limit)
	if level < 0 {
		return nil, fmt.Errorf("%q is not off, neon, avx2 or avx512", limit)
	}
	sets = slices.DeleteFunc(sets, func(k *Kernels) bool { return slices.Index(levels, k.Name) > level })
	return sets[len(sets)-1], nil
}
