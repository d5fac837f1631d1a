// Package gpu runs esgpu's algorithms on NVIDIA GPUs. Open gives a device for esgpu.Options.Devices;
// without one, esgpu opens a GPU itself when that pays.
//
// A batch's state stays on the device, and each
// operation is a kernel over all its runs. The package imports backend, bytecode,
// lane, ptx and its own driver.
package gpu

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/esgpu/esgpu/gpu/internal/driver"
	"github.com/esgpu/esgpu/gpu/internal/ptx"
	"github.com/esgpu/esgpu/internal/backend"
)

// The embedded PTX is ISA 6.3, which came with CUDA 10.0, for compute capability 6.0.
const (
	oldestDriver     = 10_000
	oldestCapability = 6
)

// ErrAbsent is wrapped by the error of List or Open if this machine or this build
// simply has no GPU, and nothing is broken.
var ErrAbsent = driver.ErrAbsent

// Info describes a GPU.
type Info struct {
	// Number is what Open takes.
	Number int
	Name   string
	// Major and Minor are the compute capability.
	Major, Minor    int
	Multiprocessors int
	// Memory is in bytes.
	Memory int64
	// Watchdog is set if the system ends a kernel that runs for too long, as it does on a GPU with a display.
	Watchdog bool
}

// String gives the GPU's number and name.
func (i Info) String() string { return fmt.Sprintf("GPU %d: %s", i.Number, i.Name) }

// Device is an open GPU. It is the same interface as cpu.Device and esgpu.Device.
type Device = backend.Device

// List returns this machine's GPUs, in the order of their numbers. The error says what is missing.
func List() ([]Info, error) {
	_, infos, err := load()
	return infos, err
}

// Tests replace loadDriver with the emulator.
var loadDriver = driver.Load

func load() (driver.Driver, []Info, error) {
	d, err := loadDriver()
	if err != nil {
		return nil, nil, err
	}
	version, err := d.Version()
	if err != nil {
		return nil, nil, err
	}
	if version < oldestDriver {
		return nil, nil, fmt.Errorf("the NVIDIA driver supports CUDA %d.%d, and esgpu needs %d.0 or later",
			version/1000, version%1000/10, oldestDriver/1000)
	}
	found, err := d.Devices()
	var infos []Info
	for n, g := range found {
		infos = append(infos, Info{n, g.Name, g.Major, g.Minor, g.Multiprocessors, g.Memory, g.Watchdog})
	}
	return d, infos, err
}

// card is the backend.Hardware of a GPU, and its one executor.
type card struct {
	Info
	// calls go to the one thread on which the context is current.
	calls     chan func() error
	results   chan error
	context   driver.Context
	functions map[string]driver.Kernel
	// launchWork is the most work for one launch.
	launchWork int

	// budget is the most that a batch may take. It shrinks when an allocation fails.
	budget int64
	// One allocation holds a whole batch, and serves the next if it is large enough.
	arena      driver.Pointer
	arenaBytes int64
}

// Open prepares the GPU with the given number, which serves one call at a time. Close it after use.
func Open(number int) (Device, error) {
	c, err := open(number)
	if err != nil {
		return nil, err
	}
	return backend.NewDevice(c), nil
}

func (d *card) Describe(int) string              { return d.String() }
func (*card) IsGPU() bool                        { return true }
func (*card) Concurrency() int                   { return 1 }
func (*card) Room(*backend.Program) int          { return 1 }
func (d *card) Executors(int) []backend.Executor { return []backend.Executor{d} }

func open(ordinal int) (*card, error) {
	cuda, infos, err := load()
	if err != nil {
		return nil, err
	}
	if ordinal < 0 || ordinal >= len(infos) {
		return nil, fmt.Errorf("there is no GPU %d: the driver shows %d, numbered from 0", ordinal, len(infos))
	}
	d := &card{
		Info: infos[ordinal], calls: make(chan func() error), results: make(chan error),
		functions: map[string]driver.Kernel{}, launchWork: maxLaunchWork,
	}
	if d.Major < oldestCapability {
		return nil, fmt.Errorf("%s has compute capability %d.%d, and esgpu needs %d.0 or later", d.Name, d.Major, d.Minor, oldestCapability)
	}
	go d.serve()
	err = d.call(func() (err error) {
		if d.context, err = cuda.Open(ordinal); err != nil {
			return err
		}
		if err = d.context.Load(ptx.Module); err != nil {
			return err
		}
		free, err := d.context.Available()
		d.budget = free / 10 * 9 // the rest is for the driver and the display
		return err
	})
	if err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

// serve never unlocks its thread, which therefore ends with it.
func (d *card) serve() {
	runtime.LockOSThread()
	for f := range d.calls {
		d.results <- f()
	}
}

func (d *card) call(f func() error) error {
	d.calls <- f
	return <-d.results
}

// Close frees all that the device holds.
func (d *card) Close() error {
	defer close(d.calls)
	if d.context == nil {
		return nil
	}
	return d.call(func() error { return errors.Join(d.release(), d.context.Close()) })
}

func (d *card) release() error {
	if d.arenaBytes == 0 {
		return nil
	}
	d.arenaBytes = 0
	return d.context.Free(d.arena)
}

func (d *card) reserve(bytes int64) (err error) {
	if bytes <= d.arenaBytes {
		return nil
	}
	if err = d.release(); err != nil {
		return err
	}
	if d.arena, err = d.context.Alloc(bytes); err == nil {
		d.arenaBytes = bytes
	}
	return err
}

func (d *card) function(name string) (k driver.Kernel, err error) {
	k, ok := d.functions[name]
	if !ok {
		if k, err = d.context.Kernel(name); err == nil {
			d.functions[name] = k
		}
	}
	return k, err
}
