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
	// Float64Ratio is the speed in float32 over that in float64.
	Float64Ratio int
	// These are the most shared memory, in bytes, that a block may ask for, and that a multiprocessor has.
	SharedPerBlock, SharedPerMultiprocessor int
}

// Pointer is an address in device memory.
type Pointer = uint64

// A Kernel is the entry of a loaded module. Only the context that made it knows what is in it.
type Kernel any

// Context is one GPU's memory and modules. Several goroutines may use it at once.
type Context interface {
	// Do calls f with the context current on its thread. All other methods but Close, and those of streams, need that.
	Do(f func() error) error
	// Load compiles a module whose launches may take so much shared memory. An error holds the compiler's log.
	Load(ptx, entry string, sharedBytes int) (Kernel, error)
	// Unload needs the kernel's launches to be over.
	Unload(k Kernel) error
	// Available returns the free memory in bytes.
	Available() (int64, error)
	Alloc(bytes int64) (Pointer, error)
	// Free waits for the work of all streams.
	Free(p Pointer) error
	NewStream() (Stream, error)
	Close() error
}

// A Stream does its work in order, and beside that of other streams. One goroutine uses it at a time.
type Stream interface {
	Zero(p Pointer, bytes int64) error
	// Upload and Download wait for the work before them, and for the copy.
	Upload(dst Pointer, src []byte) error
	Download(dst []byte, src Pointer) error
	// Launch queues a one-dimensional grid. Each parameter is in the low bytes of one of args.
	Launch(k Kernel, blocks, threads, sharedBytes int, args []uint64) error
	// Close waits for the stream's work.
	Close() error
}
