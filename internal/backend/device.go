package backend

import (
	"errors"
	"fmt"
	"sync"
)

// MaxThreads is the most executors that a CPU gives.
const MaxThreads = 4096

// Device is an open CPU or GPU, as users hold it. Only packages cpu and gpu make them.
type Device interface {
	// Name describes the device, as in "cpu (avx512, 8 threads)" or "GPU 0: NVIDIA A100".
	Name() string
	// Close frees what the device holds. It fails while runs are using the device, and does nothing a second time.
	Close() error

	acquire() (Hardware, func(), error)
}

// Hardware is the side of a Device that only esgpu sees, so that it can change between releases.
type Hardware interface {
	// Describe names the device, when so many of its executors are at work.
	Describe(executors int) string
	IsGPU() bool
	// Concurrency returns how many executors keep the device busy.
	Concurrency() int
	// Room returns how many executors can hold a full batch of p at once, at least 1.
	Room(p *Program) int
	// Executors returns n new ones. On a GPU they take the place of those from before.
	Executors(n int) []Executor
	Close() error
}

// NewDevice wraps hardware for users.
func NewDevice(h Hardware) Device { return &device{hardware: h} }

// Acquire returns a device's hardware, for use until release is called. A GPU serves one caller at a time.
func Acquire(d Device) (h Hardware, release func(), err error) {
	if d == nil {
		return nil, nil, errors.New("the device is nil")
	}
	return d.acquire()
}

type device struct {
	hardware Hardware
	mutex    sync.Mutex
	users    int
	closed   bool
}

func (d *device) Name() string { return d.hardware.Describe(d.hardware.Concurrency()) }

func (d *device) acquire() (Hardware, func(), error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	switch {
	case d.closed:
		return nil, nil, fmt.Errorf("%s is closed", d.Name())
	case d.users > 0 && d.hardware.IsGPU():
		return nil, nil, fmt.Errorf("%s is already in use, and serves one call at a time", d.Name())
	}
	d.users++
	return d.hardware, sync.OnceFunc(func() {
		d.mutex.Lock()
		defer d.mutex.Unlock()
		d.users--
	}), nil
}

func (d *device) Close() error {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	switch {
	case d.users > 0:
		return fmt.Errorf("%s cannot be closed while runs are using it", d.Name())
	case d.closed:
		return nil
	}
	d.closed = true
	return d.hardware.Close()
}
