//go:build !nogpu && !cuda && (amd64 || arm64)

package driver

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/testkit"
)

// withLibrary runs test in a new process, because one can load only one
// libcuda.so.1. In that library each function does nothing and succeeds, unless
// definitions has C source for it; an empty definition leaves it out.
func withLibrary(t *testing.T, definitions map[function]string, test func()) {
	t.Helper()
	const child = "ESGPU_TEST_FAKE_LIBRARY"
	if os.Getenv(child) != "" {
		test()
		return
	}
	cc := testkit.Tool(t, "cc")
	var source strings.Builder
	for f, symbol := range symbols {
		definition, ok := definitions[function(f)]
		if !ok {
			definition = "() { return 0; }"
		}
		if definition != "" {
			fmt.Fprintf(&source, "int %s%s\n", symbol, definition)
		}
	}
	dir := t.TempDir()
	compile := exec.Command(cc, "-shared", "-fPIC", "-xc", "-o", filepath.Join(dir, libraryName), "-")
	compile.Stdin = strings.NewReader(source.String())
	run := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	run.Env = append(os.Environ(), child+"=1", "ESGPU_TEST_GPU=1", "LD_LIBRARY_PATH="+dir)
	for _, cmd := range []*exec.Cmd{compile, run} {
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
	}
}

func TestLoadSaysWhatIsMissing(t *testing.T) {
	for name, c := range map[string]struct {
		definitions map[function]string
		want        string
	}{
		"symbol":     {map[function]string{cuMemAlloc: ""}, "libcuda.so.1 has no cuMemAlloc_v2"},
		"device":     {map[function]string{cuInit: "() { return 100; }"}, "finds no CUDA device: cuInit"},
		"zero_count": {nil, "finds no CUDA device"},
		"everything": {map[function]string{
			cuInit:         "() { return 803; }",
			cuGetErrorName: "() { return 1; }",
		}, "does not start: cuInit: CUDA error 803; the driver's library and its kernel module differ"},
		"stub": {map[function]string{cuInit: "() { return 34; }"}, "take its stubs folder out of LD_LIBRARY_PATH"},
	} {
		t.Run(name, func(t *testing.T) {
			withLibrary(t, c.definitions, func() {
				_, err := Load()
				wantError(t, err, c.want)
			})
		})
	}
}

func TestLaunchPassesItsArguments(t *testing.T) {
	withLibrary(t, map[function]string{
		cuDeviceGetCount: "(int *count) { *count = 1; return 0; }",
		cuStreamCreate:   "(long *stream) { *stream = 0x300000003; return 0; }",
		cuLaunchKernel: `(void *f, unsigned gx, unsigned gy, unsigned gz, unsigned bx, unsigned by, unsigned bz,
				unsigned shared, void *stream, void **params, void **extra) {
			return !(f == (void *)0x700000007 && gx == 70000 && gy == 1 && gz == 1 && bx == 256 && by == 1 && bz == 1
				&& shared == 60000 && stream == (void *)0x300000003 && !extra && *(long *)params[0] == 0x500000003 && *(int *)params[1] == 9);
		}`,
	}, func() {
		within(t, func(_ Context, s Stream) {
			must(t, s.Launch(kernel{function: 0x700000007}, 70000, 256, 60000, []uint64{0x500000003, 9}))
		})
	})
}
