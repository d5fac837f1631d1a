// Package ptx holds the PTX that is built from the sources in kernels/. It imports only bytecode.
package ptx

import (
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/kernels"
)

// Module is what `make ptx` builds from kernels/module.cu.
var Module = kernels.PTX()

// These are kThreads and kStretch in kernels/batch.cuh.
const (
	Threads = 256
	Stretch = 4
)

// Builtin returns the name of the kernel generated for p's instructions, if there is one.
func Builtin(p *bytecode.Program) (name string, ok bool) {
	name, ok = builtins[p.Fingerprint()]
	return name, ok
}
