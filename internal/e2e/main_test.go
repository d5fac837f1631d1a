// Package e2e checks the real binary from outside: that its results are the
// same everywhere, stay the same over time, and agree with an independent
// implementation, and that it does what the docs say. It holds only tests.
package e2e

import (
	"encoding/csv"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

var binaries string // a folder that lasts for all the tests

func TestMain(m *testing.M) {
	var err error
	if binaries, err = os.MkdirTemp("", "esgpu-tests"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(binaries)
	m.Run()
}

// A build returns the path of a binary, and compiles it the first time.
type build func() (string, error)

var (
	native  = newBuild("native", "GOAMD64=v1")
	amd64v3 = newBuild("v3", "GOAMD64=v3")
	arm64   = newBuild("arm64", "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0", "GOFLAGS="+os.Getenv("GOFLAGS")+" -tags=nogpu")
)

func newBuild(name string, env ...string) build {
	return sync.OnceValues(func() (string, error) {
		if err := watchSources(); err != nil {
			return "", err
		}
		// Windows needs the suffix, and the others don't mind it.
		path := filepath.Join(binaries, name+".exe")
		cmd := exec.Command("go", "build", "-buildvcs=false", "-o", path, "../../cmd/esgpu")
		cmd.Env = append(os.Environ(), env...)
		if out, err := cmd.CombinedOutput(); err != nil {
			return "", fmt.Errorf("building with %s: %w\n%s", env, err, out)
		}
		return path, nil
	})
}

// watchSources lists the source folders. go test can't see what a child process
// reads, and would otherwise reuse a cached pass after the sources changed.
func watchSources() error {
	return fs.WalkDir(os.DirFS("../.."), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && slices.Contains([]string{".git", "bin", "build", "dist"}, path) {
			return fs.SkipDir
		}
		return err
	})
}

// A platform is one way of running esgpu. Its results must not depend on which.
type platform struct {
	build    build
	emulator string
	simd     string // empty for the best there is
	threads  int    // 0 for all cores
}

// run returns the CSV of `esgpu run`. flags is split at spaces.
func (p platform) run(t *testing.T, flags string) string {
	t.Helper()
	path, err := p.build()
	if err != nil {
		t.Fatal(err)
	}
	args := strings.Fields(fmt.Sprintf("run --format csv --backend cpu --threads %d %s", p.threads, flags))
	if p.emulator != "" {
		path, args = p.emulator, append([]string{path}, args...)
	}
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), path, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "ESGPU_SIMD="+p.simd), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("esgpu run %s: %v\n%s", flags, err, &stderr)
	}
	return string(out)
}

// column returns the named column of a CSV text that has at least one row.
func column(t *testing.T, text, name string) []string {
	t.Helper()
	table, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	if len(table) < 2 || !slices.Contains(table[0], name) {
		t.Fatalf("no values for column %q in:\n%.500s", name, text)
	}
	at := slices.Index(table[0], name)
	var values []string
	for _, row := range table[1:] {
		values = append(values, row[at])
	}
	return values
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
