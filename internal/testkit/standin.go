package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// Standin builds the stand-in and returns the environment that makes a child process load it.
func Standin(t testing.TB) []string {
	t.Helper()
	Make(t, "standin")
	return []string{"LD_LIBRARY_PATH=" + filepath.Join(Root(t), "build", "standin")}
}

// Make runs make at the root, one test process at a time. Without the tools it
// skips the test, or fails it if CI is set.
func Make(t testing.TB, args ...string) {
	t.Helper()
	if runtime.GOOS != "linux" || runtime.GOARCH != "amd64" {
		t.Skip("the stand-in driver needs x86-64 Linux")
	}
	for _, tool := range []string{"clang++-19", "make", "flock"} {
		Tool(t, tool)
	}
	root := Root(t)
	// go test can't see what make reads, and would reuse a cached pass after a change.
	for _, folder := range []string{"gpu", "internal/testkit/standin"} {
		if _, err := os.ReadDir(filepath.Join(root, folder)); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), "flock", append([]string{"Makefile", "make", "-j2"}, args...)...)
	cmd.Dir = root
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("make %s: %v\n%s", args, err, out)
	}
}

// Root returns the repository's folder.
func Root(t testing.TB) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", "env", "GOMOD").Output()
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Dir(strings.TrimSpace(string(out)))
}
