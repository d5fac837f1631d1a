//go:build !nogpu

package gpu

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/testkit"
)

// child runs a test binary's TestDevice tests with a driver, and reports whether they passed.
func child(t *testing.T, binary string, env ...string) (output string, passed bool) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), binary, "-test.v", "-test.failfast", "-test.run=^TestDevice")
	cmd.Env = append(append(os.Environ(), "ESGPU_TEST_GPU=1"), env...)
	out, err := cmd.CombinedOutput()
	return string(out), err == nil
}

func mustPass(t *testing.T, binary string, env ...string) {
	t.Helper()
	out, passed := child(t, binary, env...)
	if !passed || !strings.Contains(out, "--- PASS: TestDeviceWholeRuns") || strings.Contains(out, "standin:") {
		t.Error(out)
	}
}

func TestStandinEveryThreadOrder(t *testing.T) {
	for _, order := range []string{"forward", "reverse", "shuffle"} {
		t.Run(order, func(t *testing.T) {
			mustPass(t, os.Args[0], append(testkit.Standin(t), "ESGPU_STANDIN_ORDER="+order)...)
		})
	}
}

func TestStandinUnderSanitizers(t *testing.T) {
	testkit.Slow(t)
	testkit.Make(t, "standin-sanitized")
	lib := filepath.Join(testkit.Root(t), "build", "standin-sanitized")
	mustPass(t, os.Args[0], "LD_LIBRARY_PATH="+lib, "LD_PRELOAD="+filepath.Join(lib, "libasan.so"), "ASAN_OPTIONS=detect_leaks=0")
}

func TestStandinThroughGorgonia(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "gpu.test")
	testkit.Make(t, "build-cuda", "CU_BUILD=test -c", "PKG=./gpu", "CUDA_OUT="+binary)
	mustPass(t, binary, testkit.Standin(t)...)
}

func TestStandinBothDriversAlone(t *testing.T) {
	for _, tags := range []string{"", "cuda"} {
		binary := filepath.Join(t.TempDir(), "driver.test")
		testkit.Make(t, "build-cuda", "CU_BUILD=test -c", "CU_TAGS="+tags, "PKG=./gpu/internal/driver", "CUDA_OUT="+binary)
		cmd := exec.CommandContext(t.Context(), binary)
		cmd.Dir, cmd.Env = "internal/driver", append(append(os.Environ(), "ESGPU_TEST_GPU=1"), testkit.Standin(t)...)
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("with tags %q: %v\n%s", tags, err, out)
		}
	}
}

func TestStandinCatchesABrokenKernel(t *testing.T) {
	for name, edit := range map[string]struct{ file, old, new string }{
		"barrier":  {"truncate.cu", "  __syncthreads();\n", ""},
		"constant": {"lane_gen.cuh", "0x1.62e42fefa39efp-01", "0x1.62e42fefa39eep-01"},
	} {
		t.Run(name, func(t *testing.T) {
			sources, lib := t.TempDir(), t.TempDir()
			if err := os.CopyFS(sources, os.DirFS("../kernels")); err != nil {
				t.Fatal(err)
			}
			path := filepath.Join(sources, edit.file)
			text, err := os.ReadFile(path)
			if err != nil || !strings.Contains(string(text), edit.old) {
				t.Fatalf("%s lacks %q: %v", edit.file, edit.old, err)
			}
			if err := os.WriteFile(path, []byte(strings.Replace(string(text), edit.old, edit.new, 1)), 0o600); err != nil {
				t.Fatal(err)
			}
			testkit.Make(t, "standin", "KERNEL_DIR="+sources, "STANDIN_OUT="+lib)
			if out, passed := child(t, os.Args[0], "LD_LIBRARY_PATH="+lib); passed || !strings.Contains(out, "and should be") {
				t.Errorf("no difference was found:\n%s", out)
			}
		})
	}
}
