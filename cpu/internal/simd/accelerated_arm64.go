//go:build !purego

package simd

import "slices"

// neon is the portable set, but for what internal/gen has translated.
var neon = func() Kernels {
	k := portable
	k.Name, k.passes = "neon", slices.Clone(k.passes)
	k.useNEON()
	return k
}()

// Go requires NEON of every arm64 processor.
func accelerated() []*Kernels { return []*Kernels{&neon} }
