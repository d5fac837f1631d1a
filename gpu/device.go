// Package gpu runs esgpu's algorithms on NVIDIA GPUs. Open gives a device for esgpu.Options.Devices;
// without one, esgpu opens a GPU itself when that pays.
//
// Each job is compiled to a module of its own. A batch's state stays on the device, where a block of
// threads takes a tile of its runs through many generations in one launch. The package imports backend
// and its own driver, phase, ptx and schedule.
package gpu

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/esgpu/esgpu/gpu/internal/driver"
	"github.com/esgpu/esgpu/gpu/internal/ptx"
	"github.com/esgpu/esgpu/gpu/internal/schedule"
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
	// Float64Ratio is how many times faster the GPU is in float32 than in float64, which esgpu mostly uses.
	Float64Ratio int
}

// String gives the GPU's number and name.
func (i Info) String() string { return fmt.Sprintf("GPU %d: %s", i.Number, i.Name) }

// Device is an open GPU. It is the same interface as cpu.Device and esgpu.Device.
type Device = backend.Device

// List returns this machine's GPUs, in the order of their numbers. The error says what is missing.
func List() (infos []Info, err error) {
	_, found, err := load()
	for number, g := range found {
		infos = append(infos, infoOf(number, g))
	}
	return infos, err
}

func infoOf(number int, g driver.Info) Info {
	return Info{number, g.Name, g.Major, g.Minor, g.Multiprocessors, g.Memory, g.Watchdog, g.Float64Ratio}
}

func load() (driver.Driver, []driver.Info, error) {
	d, err := driver.Load()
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
	return d, found, err
}

// streams is how many batches a GPU works on at once. That hides the host's part in
// each, and the driver's compiling, and lets small programs fill the card together.
const streams = 4

// card is the backend.Hardware of a GPU.
type card struct {
	Info
	model   schedule.Card
	library *ptx.Library
	context driver.Context
	modules modules
	// spare is the bytes that all the streams may take.
	spare   int64
	streams []*stream
}

// Open prepares the GPU with the given number, which serves one call at a time. Close it after use.
func Open(number int) (Device, error) {
	c, err := open(number)
	if err != nil {
		return nil, err
	}
	return backend.NewDevice(c), nil
}

func open(number int) (*card, error) {
	cuda, found, err := load()
	if err != nil {
		return nil, err
	}
	if number < 0 || number >= len(found) {
		return nil, fmt.Errorf("there is no GPU %d: the driver shows %d, numbered from 0", number, len(found))
	}
	g := found[number]
	if g.Major < oldestCapability {
		return nil, fmt.Errorf("%s has compute capability %d.%d, and esgpu needs %d.0 or later", g.Name, g.Major, g.Minor, oldestCapability)
	}
	c := &card{Info: infoOf(number, g), library: ptx.Embedded(), model: schedule.Card{
		Multiprocessors: g.Multiprocessors, SharedPerBlock: g.SharedPerBlock, SharedPerMultiprocessor: g.SharedPerMultiprocessor,
		InstructionTime: backend.InstructionTime(g.Float64Ratio), LaunchTime: schedule.LaunchTime,
	}}
	if c.context, err = cuda.Open(number); err != nil {
		return nil, err
	}
	err = c.context.Do(func() error {
		free, err := c.context.Available()
		c.spare = free / 10 * 9 // the rest is for the driver and the display
		return err
	})
	if err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

func (c *card) Describe(int) string { return c.String() }
func (*card) IsGPU() bool           { return true }
func (*card) Concurrency() int      { return streams }

// Room allows a run as much scratch space again as its tensors take.
func (c *card) Room(p *backend.Program) int {
	return int(max(1, min(streams, c.spare/(2*p.RunBytes()))))
}

func (c *card) Executors(n int) []backend.Executor {
	// A failure here is the context's, and so the new streams will report it.
	_ = c.context.Do(c.closeStreams)
	executors := make([]backend.Executor, n)
	for i := range executors {
		s := &stream{card: c}
		s.budget.Store(c.spare / int64(n))
		c.streams, executors[i] = append(c.streams, s), s
	}
	return executors
}

func (c *card) closeStreams() (err error) {
	for _, s := range c.streams {
		err = cmp.Or(err, s.close())
	}
	c.streams = nil
	return err
}

// Close frees all that the device holds.
func (c *card) Close() error {
	err := c.context.Do(func() error {
		err := c.closeStreams()
		for _, m := range c.modules.recent {
			err = cmp.Or(err, c.unload(m))
		}
		return err
	})
	return cmp.Or(err, c.context.Close())
}
