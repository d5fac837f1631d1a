package gpu

import (
	"testing"

	"github.com/esgpu/esgpu/internal/gpu/driver"
	"github.com/esgpu/esgpu/internal/testkit/emulator"
)

// Emulate makes the emulator the only GPU until the test ends.
func Emulate(t testing.TB) *emulator.GPU {
	g := &emulator.GPU{}
	loadDriver = func() (driver.Driver, error) { return g, nil }
	t.Cleanup(func() { loadDriver = driver.Load })
	return g
}
