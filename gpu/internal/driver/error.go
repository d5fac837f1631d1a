//go:build !nogpu && (cuda || ((linux || windows) && (amd64 || arm64)))

package driver

import (
	"errors"
	"fmt"
	"strings"
)

var errNoDevice = absent{errors.New("the NVIDIA driver finds no CUDA device")}

// callError is a driver call that failed.
type callError struct {
	call string
	code int
	// The driver's words for code. They are empty if it doesn't know the code.
	name, text string
}

func (e *callError) Error() string {
	if e.name == "" {
		return fmt.Sprintf("%s: CUDA error %d", e.call, e.code)
	}
	return fmt.Sprintf("%s: %s (%s)", e.call, e.name, e.text)
}

func (e *callError) Is(target error) bool {
	return target == ErrOutOfMemory && e.code == errorOutOfMemory ||
		target == errNoDevice && e.code == errorNoDevice
}

// withLog adds the compiler's log, a C string, to the error of a module that didn't load.
func withLog(err error, log []byte) error {
	text := strings.TrimSpace(beforeNUL(log))
	if err == nil || text == "" {
		return err
	}
	return fmt.Errorf("%w\n%s", err, text)
}

// startError says why a driver is of no use, given the outcome of initialising
// it and counting its devices. It is nil if the driver can be used.
func startError(devices int, err error) error {
	switch {
	case errors.Is(err, errNoDevice):
		return fmt.Errorf("%w: %w", errNoDevice, err)
	case err != nil:
		return fmt.Errorf("the NVIDIA driver does not start: %w", err)
	case devices < 1:
		return errNoDevice
	}
	return nil
}
