// Package kernels holds the GPU's operations in CUDA C++, and the PTX that is built from them.
// Package gpu hands that PTX to the driver. It imports no other part of esgpu.
package kernels

import _ "embed" // for ptx

//go:embed esgpu.ptx
var ptx string

// PTX returns what `make ptx` built from this folder, for whoever wants to inspect it. Its contents may change in any release.
func PTX() string { return ptx }
