package gpu

import (
	"testing"

	"github.com/esgpu/esgpu/gpu/internal/driver"
	"github.com/esgpu/esgpu/internal/testkit/emulator"
)

// Emulate makes the emulator the only GPU until the test ends.
func Emulate(t testing.TB) *emulator.GPU {
	g := &emulator.GPU{}
	loadDriver = func() (driver.Driver, error) { return emulated{g}, nil }
	t.Cleanup(func() { loadDriver = driver.Load })
	return g
}

// emulated is a driver whose one device is the emulator.
type emulated struct{ context *emulator.GPU }

func (emulated) Version() (int, error) { return 10_000, nil }

func (emulated) Devices() ([]driver.Info, error) {
	return []driver.Info{{Name: "PTX emulator", Major: 6, Multiprocessors: 1, Memory: 1 << 30}}, nil
}

func (e emulated) Open(int) (driver.Context, error) { return e.context, nil }
