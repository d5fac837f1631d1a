//go:build !nogpu

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/esgpu/esgpu/internal/results"
)

// pause interrupts a sweep once it has saved a state of its own.
func (m machine) pause(t *testing.T, dir, line string) {
	t.Helper()
	states := func() []string {
		paths, _ := filepath.Glob(filepath.Join(dir, ".esgpu", "states", "*"))
		return paths
	}
	before := states()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), m.binary, strings.Fields(line)...)
	cmd.Env, cmd.Stderr = slices.Concat(os.Environ(), m.env, []string{"ESGPU_SAVE_SECONDS=0.001"}), &stderr
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); slices.Equal(states(), before) && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
	_ = cmd.Process.Signal(os.Interrupt) // Wait tells if it had ended
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted || strings.Contains(stderr.String(), "warning") {
		t.Fatalf("%s: %v: %s", line, err, &stderr)
	}
}

func (m machine) testFolders(t *testing.T) {
	t.Run("a problem file gives the CPU's bits", func(t *testing.T) {
		const study = "run --format csv --problem ../../examples/pressure-vessel.toml --algorithm cma,esss --generations 20 --runs 2 --backend "
		m.run(t, study+"cuda").expect(t, 0, printed(t, study+"cpu"), 0, "running on cuda")
	})
	t.Run("states pass between the GPU and the CPU", func(t *testing.T) {
		const study = "run --format csv --algorithm esss --function ackley --dim 3 --generations 30000 --runs 40 --threads 1 "
		dir := t.TempDir()
		for _, backend := range []string{"cuda", "cpu", "cuda"} {
			m.pause(t, dir, study+"--out "+dir+" --backend "+backend)
		}
		m.run(t, study+"--backend cpu --out "+dir).expect(t, 0, printed(t, study+"--backend cpu"), 0)
	})
	t.Run("the CPU takes over from a failed GPU", func(t *testing.T) {
		want, dir := printed(t, large+"--backend cpu"), t.TempDir()
		healthy := m.run(t, large+"--out "+t.TempDir())
		healthy.expect(t, 0, want, 0, "running on cuda")
		fault := fmt.Sprint("FAULT=launch=", healthy.contexts[0]["launches"]-1)
		m.run(t, large+"--out "+dir, fault).expect(t, 0, want, 1, "a GPU failed", "stored 44 runs")
		if f, err := results.Open(dir); err != nil || !strings.Contains(f.Sessions[0].Backend, "then cpu") {
			t.Errorf("%+v, %v", f, err)
		}
	})
}
