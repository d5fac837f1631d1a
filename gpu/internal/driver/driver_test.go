//go:build !nogpu && (cuda || ((linux || windows) && (amd64 || arm64)))

package driver

import (
	"bytes"
	"errors"
	"math"
	"os"
	"runtime"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v, want one with %q", err, part)
		}
	}
}

func loadDriver(t *testing.T) Driver {
	t.Helper()
	if os.Getenv("ESGPU_TEST_GPU") == "" {
		t.Skip("package gpu's tests run this on the stand-in, and `make test-gpu` on a GPU")
	}
	d, err := Load()
	must(t, err)
	return d
}

func open(t *testing.T) Context {
	t.Helper()
	d := loadDriver(t)
	runtime.LockOSThread()
	t.Cleanup(runtime.UnlockOSThread)
	c, err := d.Open(0)
	must(t, err)
	t.Cleanup(func() { must(t, c.Close()) })
	return c
}

func TestDevices(t *testing.T) {
	d := loadDriver(t)
	if version, err := d.Version(); err != nil || version < 1000 || version%10 != 0 {
		t.Errorf("Version() = %d, %v", version, err)
	}
	devices, err := d.Devices()
	must(t, err)
	if len(devices) == 0 {
		t.Fatal("Load succeeded without a device")
	}
	for _, info := range devices {
		if info.Name == "" || strings.Contains(info.Name, "\x00") || info.Major < 1 || info.Minor > 9 ||
			info.Multiprocessors < 1 || info.Memory < 1<<20 {
			t.Errorf("implausible device %+v", info)
		}
	}
	_, err = d.Open(len(devices))
	wantError(t, err, "cuDeviceGet: CUDA_ERROR_INVALID_DEVICE")
}

func TestCopies(t *testing.T) {
	c := open(t)
	want := make([]byte, 1001)
	for i := range want {
		want[i] = byte(i%251 + 1)
	}
	p, err := c.Alloc(int64(len(want)))
	must(t, err)
	must(t, c.Upload(p, want))
	must(t, c.Zero(p+3, 500))
	clear(want[3:503])

	must(t, c.Upload(p, nil))
	must(t, c.Zero(p, 0))
	must(t, c.Download(nil, p))

	got := make([]byte, len(want))
	must(t, c.Download(got, p))
	if !bytes.Equal(got, want) {
		t.Errorf("downloaded %v, want %v", got, want)
	}
	must(t, c.Free(p))
}

func TestOutOfMemory(t *testing.T) {
	c := open(t)
	if free, err := c.Available(); err != nil || free < 1 {
		t.Errorf("Available() = %d, %v", free, err)
	}
	// This would succeed if the size were cut to 32 bits.
	_, err := c.Alloc(1<<42 + 256)
	if !errors.Is(err, ErrOutOfMemory) {
		t.Errorf("got %v, want ErrOutOfMemory", err)
	}
	wantError(t, err, "cuMemAlloc: CUDA_ERROR_OUT_OF_MEMORY")

	if _, err = c.Alloc(0); err == nil || errors.Is(err, ErrOutOfMemory) {
		t.Errorf("Alloc(0) gave %v, want another error", err)
	}
}

func TestCompilerLog(t *testing.T) {
	err := open(t).Load("this is not PTX")
	wantError(t, err, "cuModuleLoadDataEx: CUDA_ERROR_", "\n")
}

func TestLaunchRefusesWhatWouldBeCutShort(t *testing.T) {
	c := open(t)
	for _, size := range [][3]int{{math.MaxUint32 + 2, 1, 0}, {1, math.MaxUint32 + 2, 0}, {-1, 1, 0}, {1, 0, 0}, {1, 1, maxArgs + 1}} {
		wantError(t, c.Launch(0, size[0], size[1], make([]uint64, size[2])), "cannot launch")
	}
}
