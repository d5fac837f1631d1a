//go:build linux && amd64

// Package selftest shows that the stand-in driver refuses what it claims to refuse.
package selftest

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/testkit"
)

// build compiles testdata/module.cu, and returns a function that runs
// a case of testdata/cases.cpp on it with some ESGPU_STANDIN_ settings.
func build(t *testing.T) func(name, setting string) (stdout, stderr string) {
	compiler := testkit.Tool(t, cmp.Or(os.Getenv("CLANGXX"), "clang++-19"))
	env := testkit.Standin(t)
	const source = "internal/testkit/standin/selftest/testdata"
	dir := t.TempDir()
	ptx, program := filepath.Join(dir, "module.ptx"), filepath.Join(dir, "cases")
	for _, args := range [][]string{
		{"make", "ptx", "KERNEL_DIR=" + source, "PTX=" + ptx},
		{compiler, "-std=c++17", "-Wall", "-Wextra", "-Werror", "-pthread", "-Iinternal/testkit/standin",
			source + "/cases.cpp", "-Lbuild/standin", "-lcuda", "-o", program},
	} {
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Dir = "../../../.."
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", args, err, out)
		}
	}
	return func(name, setting string) (string, string) {
		var stdout, stderr strings.Builder
		cmd := exec.Command(program, ptx, name)
		cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
		cmd.Env = slices.Clone(env)
		for s := range strings.FieldsSeq(setting) {
			cmd.Env = append(cmd.Env, "ESGPU_STANDIN_"+s)
		}
		if err := cmd.Run(); err != nil {
			stdout.WriteString(strings.TrimSuffix(err.Error(), " (core dumped)"))
		}
		return strings.TrimSpace(stdout.String()), stderr.String()
	}
}

func TestStandin(t *testing.T) {
	run := build(t)
	for _, c := range []struct{ name, setting, stdout, complaint string }{
		{"fresh", "", "cdcdcdcd", ""},
		{"put", "", "0 3ff00000", ""},
		{"barrier", "", "3f 0", ""},
		{"barrier", "ORDER=reverse", "3f 0", ""},
		{"barrier", "ORDER=shuffle", "3f 0", ""},
		{"race", "", "LAUNCH_FAILED", "mirror has a race"},
		{"race", "ORDER=reverse", "LAUNCH_FAILED", "mirror has a race"},
		{"race", "RACES=ignore", "cdcdcdcd", ""},
		{"order", "", "LAUNCH_FAILED", "has a race"},
		{"blocks-race", "", "LAUNCH_FAILED", "has a race"},
		{"order", "RACES=ignore ORDER=forward", "ff", ""},
		{"order", "RACES=ignore ORDER=reverse", "0", ""},
		{"diverge", "", "0 70 6a", ""},
		{"misaligned", "", "MISALIGNED_ADDRESS", "misaligned"},
		{"shared-overrun", "", "ILLEGAL_ADDRESS", "mirror touched memory"},
		{"streams", "", "cdcdcdcd 0", ""},
		{"first-skips", "", "LAUNCH_FAILED", "barrier"},
		{"other-skips", "", "LAUNCH_FAILED", "barrier"},
		{"two-barriers", "", "LAUNCH_FAILED", "barrier"},
		{"overrun", "", "queued ILLEGAL_ADDRESS ILLEGAL_ADDRESS", "put touched memory"},
		{"small-overrun", "", "ILLEGAL_ADDRESS", "put touched memory"},
		{"host-pointer", "", "ILLEGAL_ADDRESS", "put touched memory"},
		{"host-read", "", "signal: segmentation fault", "alive at exit"},
		{"long-copy", "", "cdcdcdcd INVALID_VALUE", ""},
		{"memset", "", "1010101 INVALID_VALUE", ""},
		{"threads", "", "0 INVALID_VALUE", ""},
		{"no-blocks", "", "INVALID_VALUE", ""},
		{"shared", "", "3f INVALID_VALUE", ""},
		{"static-shared", "", "INVALID_PTX", ""},
		{"unknown-kernel", "", "NOT_FOUND", ""},
		{"opt-in", "", "3f INVALID_VALUE", ""},
		{"unknown-instruction", "", "INVALID_PTX", ""},
		{"unrounded", "", "INVALID_PTX", ""},
		{"undeclared", "", "INVALID_PTX", ""},
		{"other-thread", "", "INVALID_CONTEXT cdcdcdcd", ""},
		{"second-device", "", "INVALID_DEVICE", ""},
		{"second-device", "DEVICES=2", "INVALID_VALUE", ""},
		{"legacy", "", "NOT_SUPPORTED", "cuMemAlloc is a legacy call"},
		{"leak", "", "", "leak: 24 bytes"},
		{"exit", "", "", "alive at exit"},
		{"allocate", "MEMORY=1256", "then OUT_OF_MEMORY", ""},
		{"allocate", "FAULT=out-of-memory=1000", "then OUT_OF_MEMORY", ""},
		{"fresh", "FAULT=no-device", "NO_DEVICE", ""},
		{"fresh", "FAULT=old-driver", "INVALID_PTX", ""},
		{"fresh", "FAULT=jit", "INVALID_PTX", ""},
		{"two-launches", "FAULT=launch=2", "0 queued LAUNCH_FAILED", ""},
		{"twice", "", "cdcdcdcd", ""},
		{"twice", "FAULT=wrong=twice", "cdcdcdcc", ""},
		{"put", "FAULT=wrong=mirror", "0 3ff00000", ""},
		{"barrier", "FAULT=wrong=mirror", "3e 0", ""},
		{"put", "FAULT=wrong=absent", "0 3ff00000", "no module had the function absent"},
		{"put", "FAULT=wrung", "exit status 2", "not a fault"},
	} {
		t.Run(c.name+" "+c.setting, func(t *testing.T) {
			stdout, stderr := run(c.name, c.setting)
			if stdout != c.stdout {
				t.Errorf("got %q, want %q", stdout, c.stdout)
			}
			if strings.HasPrefix(stderr, "standin: ") != (c.complaint != "") || !strings.Contains(stderr, c.complaint) {
				t.Errorf("got the complaint %q, want %q", stderr, c.complaint)
			}
		})
	}

	t.Run("shuffle", func(t *testing.T) {
		if last, _ := run("order", "RACES=ignore ORDER=shuffle"); last == "0" || last == "ff" || len(last) > 2 {
			t.Errorf("the last thread was %q, want neither end of the grid", last)
		}
	})

	t.Run("stats", func(t *testing.T) {
		file := filepath.Join(t.TempDir(), "stats")
		run("put", "STATS="+file)
		// Each of two warps takes five instructions, and writes to one sector.
		const want = "device=0 launches=1 copies=2 synchronisations=1 modules=1 streams=0 instructions=320 active=320 float64=0 bytes=64 longest=320\n"
		if got, err := os.ReadFile(file); string(got) != want {
			t.Errorf("got %q, %v, want %q", got, err, want)
		}
	})
}
