//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// process is the real binary, saving its work every few hundredths of a second.
type process struct {
	*exec.Cmd
	stdout, stderr strings.Builder
}

func command(t *testing.T, args ...string) *process {
	t.Helper()
	path, err := native()
	if err != nil {
		t.Fatal(err)
	}
	p := &process{Cmd: exec.CommandContext(t.Context(), path, args...)}
	p.Env, p.Stdout, p.Stderr = append(os.Environ(), "ESGPU_SAVE_SECONDS=0.03"), &p.stdout, &p.stderr
	return p
}

func sweepCommand(t *testing.T, dir, flags string) *process {
	t.Helper()
	return command(t, append([]string{"run", "--backend", "cpu", "--out", dir}, strings.Fields(flags)...)...)
}

func (p *process) start(t *testing.T) *process {
	t.Helper()
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

// expect waits for the process, and returns its standard output.
func (p *process) expect(t *testing.T, code int, says string) string {
	t.Helper()
	if err := p.Wait(); p.ProcessState.ExitCode() != code || !strings.Contains(p.stderr.String(), says) {
		t.Fatalf("%v: %v, want exit %d and %q:\n%s", p.Args[1:], err, code, says, &p.stderr)
	}
	return p.stdout.String()
}

type folderStatus struct {
	Complete       bool
	Stored, Paused int
	Damaged        []string
	Spent          float64 `json:"seconds-spent"`
}

// statusOf fails the test on any damage.
func statusOf(t *testing.T, dir string) (s folderStatus) {
	t.Helper()
	if _, err := os.Stat(filepath.Join(dir, "manifest.json")); err != nil {
		return s
	}
	text := command(t, "status", dir, "--format", "json").start(t).expect(t, 0, "")
	if err := json.Unmarshal([]byte(text), &s); err != nil || len(s.Damaged) > 0 {
		t.Fatalf("%v: %s", err, text)
	}
	return s
}

func expectExport(t *testing.T, dir, flags string) {
	t.Helper()
	if got := command(t, "export", dir).start(t).expect(t, 0, ""); got != (platform{build: native}).run(t, flags) {
		t.Error("the export differs from an unbroken run")
	}
}

// Kills meet short runs being stored, long ones being saved, and processes that start or wait for each other.
func TestManyKillsLoseNothing(t *testing.T) {
	const flags = "--algorithm esss,fes --function ackley --dim 2 --sigma 0.1,1 --generations 20,30000 --target -1,0.001 --runs 9"
	dir, random := filepath.Join(t.TempDir(), "out"), rand.New(rand.NewPCG(1, 2))
	command(t, "--version").start(t).expect(t, 0, "") // builds it
	began := time.Now()
	want := platform{build: native, threads: 1}.run(t, flags)
	unbroken := time.Since(began)

	kills, paused := 0, 0
	for patience, s := unbroken/12, (folderStatus{}); !s.Complete; {
		// Two processes of any shards and threads share the folder.
		var running []*process
		for range 2 {
			shards := 1 + random.IntN(3)
			more := fmt.Sprintf(" --threads %d --shard %d/%d", 1+random.IntN(2), 1+random.IntN(shards), shards)
			running = append(running, sweepCommand(t, dir, flags+more).start(t))
		}
		for _, p := range running {
			time.Sleep(time.Duration(random.Float64() * float64(patience) / 2))
			_ = p.Process.Kill() // it may have finished
			if _ = p.Wait(); !p.ProcessState.Exited() {
				kills++
			} else if !p.ProcessState.Success() {
				t.Fatal(&p.stderr)
			}
			if strings.Contains(p.stderr.String(), "warning") {
				t.Fatal(&p.stderr)
			}
		}
		s = statusOf(t, dir)
		paused = max(paused, s.Paused)
		// However slow the machine, the kills come later and later.
		patience += patience / 25
	}
	t.Logf("%d kills; an unbroken run takes %v", kills, unbroken)
	if kills < 8 || paused == 0 {
		t.Errorf("only %d kills, with at most %d runs paused", kills, paused)
	}
	if got := sweepCommand(t, dir, flags+" --format csv").start(t).expect(t, 0, "nothing to do"); got != want {
		t.Error("the results differ from an unbroken run's")
	}
	if left, _ := filepath.Glob(filepath.Join(dir, ".esgpu", "*", "*")); left != nil {
		t.Errorf("left behind: %v", left)
	}
}

func TestSignalsKeepAllWork(t *testing.T) {
	// With one thread the short runs are done first. The others would take hours.
	const flags = "--algorithm ces --function sphere --dim 2 --offspring 700 --generations 1,1e9 --runs 2 --threads 1"
	for signal, code := range map[os.Signal]int{os.Interrupt: 130, syscall.SIGTERM: 143} {
		dir := t.TempDir()
		p := sweepCommand(t, dir, flags)
		// Finished runs are stored after one second, and no state is saved before two.
		p.Env = append(p.Env, "ESGPU_SAVE_SECONDS=2")
		for p.start(t); statusOf(t, dir).Stored == 0; {
			time.Sleep(100 * time.Millisecond)
		}
		if err := p.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		p.expect(t, code, "repeat the command to do the other 2")
		if s := statusOf(t, dir); s.Stored != 2 || s.Paused != 1 {
			t.Errorf("after %v: %+v", signal, s)
		}
	}
}

const quick = "--algorithm esss --function sphere --generations 3 --runs "

// A limit on the size of files makes a write fail half way, as a full disk does.
func TestAFullDiskLeavesTheFolderValid(t *testing.T) {
	dir := t.TempDir()
	sweepCommand(t, dir, quick+"5").start(t).expect(t, 0, "")
	limited := func(dir, flags string) {
		p := sweepCommand(t, dir, flags)
		p.Path, p.Args = "/bin/sh", append([]string{"sh", "-c", `ulimit -f 100 && exec "$@"`, "sh"}, p.Args...)
		p.start(t).expect(t, 1, "cannot store results in "+dir)
		if s := statusOf(t, dir); s.Complete {
			t.Errorf("%+v", s)
		}
	}
	limited(dir, quick+"2000")
	// Here it is a saved state that does not fit.
	limited(t.TempDir(), "--function sphere --dim 100 --generations 1e9")
	sweepCommand(t, dir, quick+"2000").start(t).expect(t, 0, "going on")
	expectExport(t, dir, quick+"2000")
}

func TestAReadOnlyFolderIsReadButNotWritten(t *testing.T) {
	parent := t.TempDir()
	dir := filepath.Join(parent, "out")
	sweepCommand(t, dir, quick+"5").start(t).expect(t, 0, "")
	chmod := func(mode fs.FileMode) {
		if err := filepath.WalkDir(parent, func(path string, _ fs.DirEntry, _ error) error { return os.Chmod(path, mode) }); err != nil {
			t.Fatal(err)
		}
	}
	chmod(0o555)
	defer chmod(0o755)
	unprivileged := func(p *process) *process {
		// Root may write anywhere.
		if os.Geteuid() == 0 {
			const nobody = 65534
			p.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
			for _, folder := range []string{binaries, filepath.Dir(parent)} {
				if err := os.Chmod(folder, 0o755); err != nil {
					t.Fatal(err)
				}
			}
		}
		return p.start(t)
	}
	unprivileged(sweepCommand(t, dir, quick+"6")).expect(t, 1, "permission denied")
	unprivileged(sweepCommand(t, dir+"2", quick+"6")).expect(t, 1, "cannot store results")
	unprivileged(command(t, "status", dir)).expect(t, 0, "")
	expectExport(t, dir, quick+"5")
}
