//go:build !nogpu && (cuda || ((linux || windows) && (amd64 || arm64)))

package driver

import (
	"bytes"
	"errors"
	"math"
	"os"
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

// within calls f with a new context current, and a stream of it.
func within(t *testing.T, f func(c Context, s Stream)) {
	t.Helper()
	c, err := loadDriver(t).Open(0)
	must(t, err)
	must(t, c.Do(func() error {
		s, err := c.NewStream()
		must(t, err)
		f(c, s)
		return s.Close()
	}))
	must(t, c.Close())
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
			info.Multiprocessors < 1 || info.Memory < 1<<20 || info.Float64Ratio < 1 || info.SharedPerMultiprocessor < info.SharedPerBlock {
			t.Errorf("implausible device %+v", info)
		}
	}
	_, err = d.Open(len(devices))
	wantError(t, err, "cuDeviceGet: CUDA_ERROR_INVALID_DEVICE")
}

func TestCopies(t *testing.T) {
	within(t, func(c Context, s Stream) {
		want := make([]byte, 1001)
		for i := range want {
			want[i] = byte(i%251 + 1)
		}
		p, err := c.Alloc(int64(len(want)))
		must(t, err)
		must(t, s.Upload(p, want))
		must(t, s.Zero(p+3, 500))
		clear(want[3:503])

		must(t, s.Upload(p, nil))
		must(t, s.Zero(p, 0))
		must(t, s.Download(nil, p))

		got := make([]byte, len(want))
		must(t, s.Download(got, p))
		if !bytes.Equal(got, want) {
			t.Errorf("downloaded %v, want %v", got, want)
		}
		must(t, c.Free(p))
	})
}

func TestOutOfMemory(t *testing.T) {
	within(t, func(c Context, _ Stream) {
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
	})
}

func TestCompilerLog(t *testing.T) {
	within(t, func(c Context, _ Stream) {
		_, err := c.Load("this is not PTX", "entry", 0)
		wantError(t, err, "cuModuleLoadDataEx: CUDA_ERROR_", "\n")
	})
}

func TestLaunchRefusesWhatWouldBeCutShort(t *testing.T) {
	within(t, func(_ Context, s Stream) {
		for _, size := range [][3]int{{math.MaxUint32 + 2, 1, 0}, {1, math.MaxUint32 + 2, 0}, {-1, 1, 0}, {1, 0, 0}, {1, 1, maxArgs + 1}} {
			wantError(t, s.Launch(nil, size[0], size[1], 0, make([]uint64, size[2])), "cannot launch")
		}
	})
}
