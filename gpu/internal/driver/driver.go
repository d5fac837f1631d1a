// Package driver is the small part of the CUDA driver API that esgpu uses. By
// default it loads the driver at run time with purego; with -tags cuda it uses
// gorgonia.org/cu, and with -tags nogpu there is none. It imports no other part of esgpu.
package driver

import (
	"errors"
)

// ErrOutOfMemory is what errors.Is finds in the error of a failed allocation.
var ErrOutOfMemory = errors.New("out of device memory")

// ErrAbsent is what errors.Is finds in Load's error if this machine or this
// build simply has no GPU, and nothing is broken.
var ErrAbsent = errors.New("no GPU")

// absent marks an error as ErrAbsent, and keeps its text.
type absent struct{ error }

func (absent) Is(target error) bool { return target == ErrAbsent }

// Driver is a loaded and initialised CUDA driver.
type Driver interface {
	// Version returns the CUDA version that the driver supports, as 1000×major + 10×minor.
	Version() (int, error)
	// Devices lists the GPUs, in the order of their ordinals.
	Devices() ([]Info, error)
	// Open makes a context current on the calling thread, which must be locked,
	// and must make every call on the context.
	Open(ordinal int) (Context, error)
}

// Info describes a GPU.
type Info struct {
	Name            string
	Major, Minor    int // compute capability
	Multiprocessors int
	Memory          int64 // bytes
	// Watchdog is set if the system ends a kernel that runs for too long.
	Watchdog bool
}

// Pointer is an address in device memory.
type Pointer = uint64

// Kernel is a function of the loaded module.
type Kernel = uintptr

// Context is one GPU's memory, module and default stream.
type Context interface {
	// Load compiles the context's one module. An error holds the compiler's log.
	Load(ptx string) error
	Kernel(name string) (Kernel, error)
	// Available returns the free memory in bytes.
	Available() (int64, error)
	Alloc(bytes int64) (Pointer, error)
	Free(p Pointer) error
	Zero(p Pointer, bytes int64) error
	Upload(dst Pointer, src []byte) error
	// Download waits for the work before it.
	Download(dst []byte, src Pointer) error
	// Launch queues a one-dimensional grid. Each parameter is in the low bytes of one of args.
	Launch(k Kernel, blocks, threads int, args []uint64) error
	// Close unloads the module and destroys the context.
	Close() error
}
