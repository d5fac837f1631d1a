//go:build !purego

package simd

import "golang.org/x/sys/cpu"

var (
	avx2   = Kernels{"avx2", lanewiseAVX2, runwiseAVX2, passesAVX2[:]}
	avx512 = Kernels{"avx512", lanewiseAVX512, runwiseAVX512, passesAVX512[:]}
)

func accelerated() []*Kernels {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA || !x.HasBMI2:
		return nil
	case !x.HasAVX512F || !x.HasAVX512DQ || !x.HasAVX512VL:
		return []*Kernels{&avx2}
	default:
		return []*Kernels{&avx2, &avx512}
	}
}
