//go:build unix

package e2e

import (
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// releases has a folder for each released commit, with what that commit's binary wrote and printed.
// A release's folder is recorded once and never again: it stands for what users have.
const releases = "../../testdata/release"

var (
	recordBinary  = flag.String("record-binary", "", "record a new release with this `binary`")
	recordRelease = flag.String("record-release", "", "the `commit` that -record-binary was built from")
)

// eachRelease runs a test on the folder of every release.
func eachRelease(t *testing.T, test func(t *testing.T, dir string)) {
	t.Helper()
	entries, err := os.ReadDir(releases)
	if err != nil || len(entries) == 0 {
		t.Fatalf("no release is recorded: %v", err)
	}
	for _, entry := range entries {
		if dir, err := filepath.Abs(filepath.Join(releases, entry.Name())); err != nil {
			t.Fatal(err)
		} else if entry.IsDir() {
			t.Run(entry.Name(), func(t *testing.T) { test(t, dir) })
		}
	}
}

func TestRecordARelease(t *testing.T) {
	if *recordBinary == "" || *recordRelease == "" {
		t.Skip("give -record-binary and -record-release")
	}
	dir, err := filepath.Abs(filepath.Join(releases, *recordRelease))
	must(t, err)
	must(t, os.Mkdir(dir, 0o777))
	writeJSON(t, filepath.Join(dir, interfaceFile), observeInterface(newUser(t, *recordBinary)))
	for _, c := range folderCases {
		t.Run(c.name, func(t *testing.T) { c.record(t, *recordBinary, filepath.Join(dir, c.name)) })
	}
}

// A user runs one binary in a folder of their own.
type user struct {
	*testing.T
	binary, dir string
}

func newUser(t *testing.T, binary string) user { return user{t, binary, t.TempDir()} }

// currentUser runs the binary under test.
func currentUser(t *testing.T) user {
	t.Helper()
	binary, err := native()
	must(t, err)
	return newUser(t, binary)
}

func (u user) path(names ...string) string { return filepath.Join(u.dir, filepath.Join(names...)) }

func (u user) write(name, text string) {
	u.Helper()
	must(u.T, os.WriteFile(u.path(name), []byte(text), 0o666))
}

func (u user) read(name string) string {
	u.Helper()
	data, err := os.ReadFile(u.path(name))
	must(u.T, err)
	return string(data)
}

// command splits line at spaces.
func (u user) command(line string, env ...string) *process {
	p := &process{Cmd: exec.CommandContext(u.Context(), u.binary, strings.Fields(line)...)}
	p.Dir, p.Env, p.Stdout, p.Stderr = u.dir, append(os.Environ(), env...), &p.stdout, &p.stderr
	return p
}

// run returns the standard output of a command that must succeed.
func (u user) run(line string) string {
	u.Helper()
	return u.command(line).start(u.T).expect(u.T, 0, "")
}

// try returns the exit code and the standard error of a command.
func (u user) try(line string) (code int, stderr string) {
	p := u.command(line).start(u.T)
	_ = p.Wait() // the exit code tells
	return p.ProcessState.ExitCode(), p.stderr.String()
}

func readJSON(t *testing.T, path string, into any) {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	must(t, json.Unmarshal(data, into))
}

func writeJSON(t *testing.T, path string, value any) {
	t.Helper()
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", "\t")
	encoder.SetEscapeHTML(false)
	must(t, encoder.Encode(value))
	must(t, os.WriteFile(path, []byte(text.String()), 0o644))
}
