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

// child runs some of a test binary's tests with a driver, and reports whether they passed.
func child(t *testing.T, binary, tests string, env ...string) (output string, passed bool) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), binary, "-test.v", "-test.failfast", "-test.run="+tests)
	cmd.Env = append(append(os.Environ(), "ESGPU_TEST_GPU=1"), env...)
	out, err := cmd.CombinedOutput()
	return string(out), err == nil
}

// everything has all the device's tests, and some a few that reach every phase.
const everything, some = "^TestDevice", "^TestDevice(Keep|LaunchesInPieces|Host|Eigen|Erode|Statistics|Swarm|Gaussian|Rings|LongFormulas)"

func mustPass(t *testing.T, binary, tests string, env ...string) {
	t.Helper()
	out, passed := child(t, binary, tests, env...)
	if !passed || !strings.Contains(out, "--- PASS: TestDeviceKeep") || strings.Contains(out, "standin:") {
		t.Error(out)
	}
}

func TestStandinOrdersAndCards(t *testing.T) {
	for order, capability := range map[string]string{"shuffle": "8.0", "forward": "6.1", "reverse": "8.9"} {
		t.Run(order, func(t *testing.T) {
			if order != "shuffle" {
				testkit.Slow(t)
			}
			t.Parallel()
			env := append(testkit.Standin(t), "ESGPU_STANDIN_ORDER="+order, "ESGPU_STANDIN_CAPABILITY="+capability)
			// With few multiprocessors a tile has several runs.
			if order != "forward" {
				env = append(env, "ESGPU_STANDIN_MULTIPROCESSORS=1")
			}
			mustPass(t, os.Args[0], everything, env...)
		})
	}
}

func TestStandinUnderSanitizers(t *testing.T) {
	testkit.Slow(t)
	testkit.Make(t, "standin-sanitized")
	lib := filepath.Join(testkit.Root(t), "build", "standin-sanitized")
	mustPass(t, os.Args[0], some, "LD_LIBRARY_PATH="+lib, "LD_PRELOAD="+filepath.Join(lib, "libasan.so"), "ASAN_OPTIONS=detect_leaks=0")
}

func TestStandinThroughGorgonia(t *testing.T) {
	testkit.Slow(t)
	binary := filepath.Join(t.TempDir(), "gpu.test")
	testkit.Make(t, "build-cuda", "CU_BUILD=test -c", "PKG=./gpu", "CUDA_OUT="+binary)
	mustPass(t, binary, some, testkit.Standin(t)...)
}

func TestStandinBothDriversAlone(t *testing.T) {
	testkit.Slow(t)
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

func TestStandinCatchesMistakes(t *testing.T) {
	for _, c := range []struct{ mistake, races, sign string }{
		{"barrier", "", "has a race"},
		// The shuffled order shows it too, as a wrong result or a wild access.
		{"barrier", "ignore", "--- FAIL"},
		{"constant", "", "and should be"},
	} {
		env := append(testkit.Standin(t), "ESGPU_TEST_MISTAKE="+c.mistake, "ESGPU_STANDIN_ORDER=shuffle", "ESGPU_STANDIN_RACES="+c.races)
		if out, passed := child(t, os.Args[0], "^TestMistake$", env...); passed || !strings.Contains(out, c.sign) {
			t.Errorf("%+v was not caught:\n%s", c, out)
		}
	}
}
