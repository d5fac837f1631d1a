//go:build !nogpu && (cuda || ((linux || windows) && (amd64 || arm64)))

package driver

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"runtime"
	"unsafe"
)

// Values from NVIDIA's cuda.h.
const (
	errorOutOfMemory = 2
	errorNoDevice    = 100

	attributeMultiprocessors         = 16
	attributeKernelTimeout           = 17
	attributeMajor                   = 75
	attributeMinor                   = 76
	attributeSharedPerMultiprocessor = 81
	attributeFloat64Ratio            = 87
	attributeSharedPerBlock          = 97

	functionDynamicShared = 8
	// A stream of this kind does not wait for the default stream, which a user's own CUDA code may use.
	streamNonBlocking = 1

	// By default a thread spins while it waits for the GPU, which wastes a core.
	contextBlockingSync = 4
)

const (
	// A kernel has at most 4 KiB of parameters.
	maxArgs = 4096 / 8
	// The compiler cuts its log to fit, and the first errors are the useful ones.
	logBytes = 16 << 10
	// usualShared is what a block may have on every GPU, without asking for more.
	usualShared = 48 << 10
)

// launchParameters returns the address of each of a launch's arguments. It refuses what would be
// cut short on its way to the driver, which checks the device's own limits.
func launchParameters(blocks, threads int, args []uint64, pinner *runtime.Pinner) (params []unsafe.Pointer, err error) {
	if blocks < 1 || blocks > math.MaxInt32 || threads < 1 || threads > math.MaxInt32 || len(args) > maxArgs {
		return nil, fmt.Errorf("cuLaunchKernel: cannot launch %d blocks of %d threads with %d parameters", blocks, threads, len(args))
	}
	for i := range args {
		pinner.Pin(&args[i])
		params = append(params, unsafe.Pointer(&args[i]))
	}
	return params, nil
}

// copyAndWait keeps the host's memory in place from when a copy is queued until it is over. It waits
// first too, so that a failed launch is not reported as a failed copy.
func copyAndWait(host []byte, wait func() error, queue func(host unsafe.Pointer) error) error {
	if err := wait(); err != nil || len(host) == 0 {
		return err
	}
	var pinner runtime.Pinner
	defer pinner.Unpin()
	pinner.Pin(&host[0])
	if err := queue(unsafe.Pointer(&host[0])); err != nil {
		return err
	}
	return wait()
}

func listDevices(count func() (int, error), info func(ordinal int) (Info, error)) ([]Info, error) {
	n, err := count()
	if err != nil {
		return nil, err
	}
	var devices []Info
	for ordinal := range n {
		device, err := info(ordinal)
		if err != nil {
			return nil, err
		}
		devices = append(devices, device)
	}
	return devices, nil
}

// readAttributes fills in the part of info that comes from cuDeviceGetAttribute.
func (info *Info) readAttributes(get func(attribute int) (int, error)) error {
	var timeout int
	for _, a := range []struct {
		attribute int
		value     *int
	}{
		{attributeMajor, &info.Major},
		{attributeMinor, &info.Minor},
		{attributeMultiprocessors, &info.Multiprocessors},
		{attributeKernelTimeout, &timeout},
		{attributeFloat64Ratio, &info.Float64Ratio},
		{attributeSharedPerBlock, &info.SharedPerBlock},
		{attributeSharedPerMultiprocessor, &info.SharedPerMultiprocessor},
	} {
		var err error
		if *a.value, err = get(a.attribute); err != nil {
			return err
		}
	}
	info.Watchdog, info.SharedPerBlock = timeout != 0, max(info.SharedPerBlock, usualShared)
	return nil
}

// between calls f on one thread, after push and before pop.
func between(push, f, pop func() error) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := push(); err != nil {
		return err
	}
	err := f()
	return cmp.Or(err, pop())
}

// beforeNUL returns the C string at the start of buffer.
func beforeNUL(buffer []byte) string {
	text, _, _ := bytes.Cut(buffer, []byte{0})
	return string(text)
}
