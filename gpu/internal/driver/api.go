//go:build !nogpu && (cuda || ((linux || windows) && (amd64 || arm64)))

package driver

import (
	"bytes"
	"fmt"
	"math"
)

// Values from NVIDIA's cuda.h.
const (
	errorOutOfMemory = 2
	errorNoDevice    = 100

	attributeMultiprocessors = 16
	attributeKernelTimeout   = 17
	attributeMajor           = 75
	attributeMinor           = 76

	// By default a thread spins while it waits for the GPU, which wastes a core.
	contextBlockingSync = 4
)

const (
	// A kernel has at most 4 KiB of parameters.
	maxArgs = 4096 / 8
	// The compiler cuts its log to fit, and the first errors are the useful ones.
	logBytes = 16 << 10
)

// checkLaunch refuses what would be cut short on its way to the driver, which
// checks the device's own limits.
func checkLaunch(blocks, threads, args int) error {
	if blocks < 1 || blocks > math.MaxInt32 || threads < 1 || threads > math.MaxInt32 || args > maxArgs {
		return fmt.Errorf("cuLaunchKernel: cannot launch %d blocks of %d threads with %d parameters", blocks, threads, args)
	}
	return nil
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
	} {
		var err error
		if *a.value, err = get(a.attribute); err != nil {
			return err
		}
	}
	info.Watchdog = timeout != 0
	return nil
}

// beforeNUL returns the C string at the start of buffer.
func beforeNUL(buffer []byte) string {
	text, _, _ := bytes.Cut(buffer, []byte{0})
	return string(text)
}
