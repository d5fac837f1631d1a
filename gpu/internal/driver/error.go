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
	message := fmt.Sprintf("%s: %s (%s)", e.call, e.name, e.text)
	if e.name == "" {
		message = fmt.Sprintf("%s: CUDA error %d", e.call, e.code)
	}
	if remedy, ok := remedies[e.code]; ok {
		return message + "; " + remedy
	}
	return message
}

const reinstall = "install a current NVIDIA driver"

// remedies says what to do about the errors that come from a machine's set-up, by their numbers in cuda.h.
var remedies = map[int]string{
	34:  "the library that was loaded is the toolkit's stub, not the driver: take its stubs folder out of LD_LIBRARY_PATH, and check that nvidia-smi works",
	36:  "the driver is too old for this call: " + reinstall,
	46:  "another process holds the GPU in exclusive mode, or it is prohibited: see nvidia-smi, or choose another with --device",
	214: "the GPU's memory has a fault: reset the GPU, or choose another with --device",
	221: "the driver's PTX compiler, libnvidia-ptxjitcompiler, is missing: " + reinstall + ", or give the container its compute libraries",
	222: "the driver's PTX compiler is too old: " + reinstall,
	223: "compiling is switched off: unset CUDA_DISABLE_PTX_JIT and CUDA_DISABLE_JIT",
	702: "the display's watchdog ended a launch: use a GPU without a display, and please report the study",
	802: "the system is not ready: on a machine with NVSwitch, start nvidia-fabricmanager",
	803: "the driver's library and its kernel module differ in version, as they do after an update: reboot",
	804: "this GPU cannot use the forward-compatibility libraries: take their compat folder out of LD_LIBRARY_PATH, or " + reinstall,
	999: "the driver is in a bad state, as it may be after a suspend: reload the nvidia_uvm module, or reboot",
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
