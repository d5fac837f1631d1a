//go:build unix

package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/testkit"
)

// withCommand executes a line with --command added, unless that is empty.
func withCommand(t *testing.T, line, command string) (stdout, stderr string, code int) {
	args := arguments(line)
	if command != "" {
		args = append(args, "--command", command)
	}
	var out, errs strings.Builder
	code = execute(t.Context(), args, &out, &errs)
	return out.String(), errs.String(), code
}

func outcomes(t *testing.T, line, command string) (rows [][]string) {
	t.Helper()
	stdout, stderr, code := withCommand(t, line+" --format csv", command)
	table, err := csv.NewReader(strings.NewReader(stdout)).ReadAll()
	if code != 0 || err != nil {
		t.Fatalf("%s: exit %d, %v: %s", line, code, err, stderr)
	}
	for _, row := range table[1:] {
		rows = append(rows, row[slices.Index(table[0], "best"):])
	}
	return rows
}

const smallStudy = "run --algorithm esss --population 4 --sigma 1 --dim 2 --lower -1 --upper 1 --runs 2 --generations 3 "

func TestACommandGivesTheFormulasRunsWithAnyWorkers(t *testing.T) {
	const second, positive = `while read a b; do echo $b; done`, `while read a b; do case $a in -*) exit 1;; esac; echo $b; done`
	for _, c := range [][3]string{
		{"x2", "--workers 1", second}, {"x2", "--workers 3", second}, {"x2", "--one-shot", "echo $2"},
		{"if(x1<0,sqrt(x1),x2)", "--workers 2 --on-error nan", positive},
	} {
		if got, want := outcomes(t, smallStudy+c[1], c[2]), outcomes(t, smallStudy+"--formula "+c[0], ""); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%s: got %v, want %v", c[1], got, want)
		}
	}
	if _, stderr, code := withCommand(t, smallStudy, positive); code != exitFailure || !strings.Contains(stderr, "at the point: -0.") {
		t.Errorf("exit %d: %s", code, stderr)
	}
}

func TestForgivenFailuresAreShownAndCounted(t *testing.T) {
	_, stderr, code := withCommand(t, smallStudy+"--on-error nan", "echo why >&2; exit 1")
	if code != 0 || strings.Count(stderr, "ends:\n    why") != 3 || !strings.Contains(stderr, "failed on 32 points") {
		t.Errorf("exit %d: %s", code, stderr)
	}
}

func TestBadCommandFlags(t *testing.T) {
	for _, c := range [][3]string{
		{"run --start 0", "true", "--dim: "},
		{"run --dim 2 --lower 0", "true", "both --lower and --upper"},
		{"run --function sphere", "true", "only one of"},
		{smallStudy + "--timeout 0", "true", "not a time"},
		{smallStudy + "--timeout 5min", "true", "not a time"},
		{smallStudy + "--workers -1", "true", "--workers: "},
		{smallStudy + "--on-error nam", "true", "stop|nan"},
		{"run --function sphere --workers 2", "", "without --command"},
		{"run --function sphere --one-shot", "", "without --command"},
		{"eval --function sphere --at 1 --timeout 1", "", "without --command"},
	} {
		if _, stderr, code := withCommand(t, c[0], c[1]); code != exitBadInput || !strings.Contains(stderr, c[2]) {
			t.Errorf("%s: exit %d: %s", c[0], code, stderr)
		}
	}
}

func TestAStoredCommandIsNeverRun(t *testing.T) {
	t.Chdir(t.TempDir())
	const command = `: >ran; while read a b; do echo $b; done`
	expect := func(line, given string, code int, runs bool) {
		t.Helper()
		_, stderr, got := withCommand(t, line, given)
		if ran := os.Remove("ran") == nil; got != code || ran != runs {
			t.Errorf("%s: exit %d, and the command ran: %v\n%s", line, got, ran, stderr)
		}
	}
	file := "algorithm = 'esss'\nstart = [0, 0]\ngenerations = 3\nruns = 2\nworkers = 2\ntimeout = '10m'\non-error = nan\none-shot = false\ncommand = '" + command + "'\n"
	if err := os.WriteFile("study.toml", []byte(file), 0o666); err != nil {
		t.Fatal(err)
	}
	expect("sweep study.toml --dry-run", "", 0, false)
	expect("sweep study.toml --out theirs", "", 0, true)
	expect("sweep study.toml --out theirs", "", 0, false)
	const replay = "replay ours --frames 0 --figures svg"
	for _, line := range []string{"status theirs", "export theirs --format csv", "export theirs --format ioh", "report theirs", "merge ours theirs", replay} {
		expect(line, "", 0, false)
	}
	if err := os.RemoveAll(filepath.Join("ours", "journal")); err != nil {
		t.Fatal(err)
	}
	expect("export ours --format ioh", "", exitFailure, false)
	expect(replay, "", exitFailure, false)
	expect(replay+" --workers 1", "", exitBadInput, false)
	expect(replay, ": >ran", exitBadInput, false)
	expect(replay+" --workers 1", command, 0, true)
}

func TestTheExamplePrograms(t *testing.T) {
	t.Chdir("../..")
	// The can's surface is 2πr² + 2000/r.
	stdout, stderr, _ := withCommand(t, "eval --at 5 --dim 1 --one-shot", `sh examples/simulate.sh "$@"`)
	if got, _ := strconv.ParseFloat(strings.TrimSpace(stdout), 64); math.Abs(got-(50*math.Pi+400)) > 1e-12 {
		t.Errorf("got %s%s", stdout, stderr)
	}
	testkit.Tool(t, "python3")
	row := outcomes(t, "run --dim 2 --lower -2 --upper 2 --algorithm cma --evaluations 2000 --runs 1 --workers 1", "python3 examples/model.py")[0]
	var x, y float64
	if _, err := fmt.Sscan(row[len(row)-1], &x, &y); err != nil || math.Hypot(x-1, y-1) > 1e-6 {
		t.Errorf("got %v, %v", row, err)
	}
}
