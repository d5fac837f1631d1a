package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestAKilledStudyPaysOnlyForThePointInHand(t *testing.T) {
	path, err := native()
	if err != nil {
		t.Fatal(err)
	}
	// The program kills its esgpu instead of answering point number LAST.
	const command = `n=0; while read a b; do [ $((n += 1)) = "$LAST" ] && kill -s KILL $PPID && exit; echo >>calls; echo $b; done`
	dir := t.TempDir()
	run := func(last, flags string) (string, error) {
		cmd := exec.CommandContext(t.Context(), path, append(strings.Fields(
			"run --algorithm esss --population 10 --start 0,0 --runs 3 --generations 9 --workers 1 --format csv "+flags), "--command", command)...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "LAST="+last)
		out, err := cmd.Output()
		return string(out), err
	}
	for _, last := range []string{"44", "123"} {
		if _, err := run(last, "--out results"); err == nil || err.Error() != "signal: killed" {
			t.Fatalf("got %v", err)
		}
	}
	got, err := run("", "--out results")
	calls, _ := os.ReadFile(filepath.Join(dir, "calls"))
	if want, _ := run("", ""); err != nil || got != want || len(calls) != 300 {
		t.Errorf("%v after %d calls:\n%s\nwithout a kill:\n%s", err, len(calls), got, want)
	}
}
