// Package need ends tests that need more than Go. It imports no other part of esgpu.
package need

import (
	"os"
	"os/exec"
	"testing"
)

// Tool returns the path of a program, and calls Skip if it is not installed.
func Tool(t testing.TB, name string) (path string) {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Skip(t, "needs %s: %v", name, err)
	}
	return path
}

// Skip skips the test, or fails it if CI is set, where nothing should be missing.
func Skip(t testing.TB, format string, args ...any) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf(format, args...)
	} else {
		t.Skipf(format, args...)
	}
}
