//go:build !amd64 || purego

package simd

func accelerated() []*Kernels { return nil }
