//go:build !purego

package simd

var runwiseAVX2, runwiseAVX512 = runwisePortable, runwisePortable
