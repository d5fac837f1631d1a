// Package kernels holds the CUDA sources and the PTX built from them. It imports only bytecode.
package kernels

import (
	_ "embed" // for PTX

	"github.com/esgpu/esgpu/internal/bytecode"
)

// PTX is the module that `make ptx` builds from module.cu.
//
//go:embed esgpu.ptx
var PTX string

// Threads is the size of every block, kThreads in batch.cuh.
const Threads = 256

// Builtin returns the name of the kernel generated for p's instructions, if there is one.
func Builtin(p *bytecode.Program) (name string, ok bool) {
	name, ok = builtins[p.Fingerprint()]
	return name, ok
}
