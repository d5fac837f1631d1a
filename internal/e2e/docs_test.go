//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/testkit"
)

// shorter cuts the budget of the long commands, and leaves out Slurm and other shells, which have tests of their own.
var shorter = strings.NewReplacer(
	"go run ./cmd/esgpu", "esgpu",
	"sweep examples/bbob.toml", "sweep examples/bbob.toml --dim 2 --instance 1 --evaluations 100n",
	"--function bbob --dim 2,5 --instance 1:15", "--function bbob --dim 2,5 --instance 1",
	"--function yao --shift 0:5", "--function yao --shift 0:5 --runs 1 --evaluations 100",
	"--generations 5000 --runs 1000", "--generations 5000 --runs 10",
	"--generations 2500 --runs 50", "--generations 2500 --runs 1",
	"--runs 20000", "--runs 20",
	"reproduce huang-chen --runs 2000", "reproduce huang-chen --runs 2",
	"reproduce all", "reproduce karcz-duleba --quick",
	"esgpu bench", "esgpu bench --seconds 0.1",
	"--cpus-per-task 8", "--cpus-per-task 8 --print",
	`\| source`, "", `\| Out-String \| Invoke-Expression`, "",
)

// given makes what a page supposes its reader to have.
var given = map[string]string{
	"cluster.md": "cp examples/compare.toml study.toml; esgpu sweep study.toml --out results --shard 1/16",
	"results.md": "cp examples/compare.toml study.toml; for i in 1 2 3; do esgpu sweep study.toml --out shard$i --shard $i/3; done",
}

// Each page's commands run in order, in a folder that has only the examples.
func TestCommandsInTheDocs(t *testing.T) {
	t.Parallel()
	binary, err := native()
	if err != nil {
		t.Fatal(err)
	}
	bin, done := t.TempDir(), map[string]bool{}
	if err := os.Symlink(binary, filepath.Join(bin, "esgpu")); err != nil {
		t.Fatal(err)
	}
	for path, page := range pages(t) {
		t.Run(strings.TrimPrefix(path, "../../"), func(t *testing.T) {
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../../examples")); err != nil {
				t.Fatal(err)
			}
			env := "PATH=" + bin + ":" + os.Getenv("PATH")
			shell(t, dir, given[filepath.Base(path)], env)
			for _, e := range examples(page) {
				command := shorter.Replace(e.command)
				switch {
				case done[command]:
				case !strings.HasPrefix(command, "esgpu "):
					done[command] = true
					t.Run(command, func(t *testing.T) { developerCommand(t, command, env) })
				case strings.Contains(command, "python3"):
					t.Run("python", func(t *testing.T) {
						testkit.Tool(t, "python3")
						shell(t, dir, command, env)
					})
				default:
					e.checkShown(t, shell(t, dir, command, env))
				}
			}
		})
	}
}

func shell(t *testing.T, dir, command string, env ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", command)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, out)
	}
	return string(out)
}

// checkShown ignores layout, and a time at the end of a line.
func (e example) checkShown(t *testing.T, printed string) {
	t.Helper()
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for _, line := range e.shown {
		if !strings.Contains(words(printed), words(regexp.MustCompile(` [\d.]+m?s$`).ReplaceAllString(line, ""))) {
			t.Errorf("%s does not print\n%s\nbut\n%s", e.command, line, printed)
		}
	}
}

// developerCommand runs a command in the checkout, unless this suite or CI is what runs it.
func developerCommand(t *testing.T, command, env string) {
	script, err := os.ReadFile("../../.ci/run")
	if err != nil {
		t.Fatal(err)
	}
	words := strings.Fields(command)
	switch {
	case command == "go test ./..." || command == "make generate" || command == "make dist" || command == "make lint" || command == "make check-api":
		if !strings.Contains(string(script), command) {
			t.Error("CI does not run it")
		}
	case strings.Contains(command, "go test"):
		listsTests(t, words)
	case words[0] == "go":
		shell(t, "../..", command, "GOBIN="+t.TempDir())
	case words[0] == "eval":
		shell(t, "../..", testkit.Tool(t, "bash")+` -ec "$COMMAND"`, env, "COMMAND="+command)
	case command == "make test-gpu" || command == "make check-ptx":
		// Package gpu runs the same tests: those that need a GPU on the stand-in, and the others as they are.
		shell(t, "../..", testkit.Tool(t, "make")+" -n "+words[1])
	default:
		for _, tool := range []string{"make", "flock", "clang-19", "clang++-19"} {
			testkit.Tool(t, tool)
		}
		if strings.HasSuffix(command, "esgpu verify") {
			testkit.Slow(t)
		}
		if command == "make bench-tuning" {
			command += " BENCHFLAGS='--functions 2 --dim 2 --budget 500 --seeds 2'"
		} else if strings.HasPrefix(command, "make bench") {
			_, flags, _ := strings.Cut(command, "BENCHFLAGS=")
			command = "make " + words[1] + " BENCHFLAGS='" + strings.Trim(flags, "'") + " -scale 0.001 -repeats 1'"
		}
		// Other packages' tests take this lock to run make.
		shell(t, "../..", `flock Makefile sh -ec "$COMMAND"`, "COMMAND="+command)
	}
}

// listsTests checks that a go test command picks some of this suite's tests, or benchmarks.
func listsTests(t *testing.T, words []string) {
	pattern := "."
	for _, flag := range []string{"-run", "-bench"} {
		if i := slices.Index(words, flag); i >= 0 {
			pattern = words[i+1]
		}
	}
	folder := words[slices.IndexFunc(words, func(word string) bool { return strings.HasPrefix(word, "./") })]
	files, _ := filepath.Glob(filepath.Join("../..", folder, "*_test.go")) // the pattern is sound
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if regexp.MustCompile(`(?m)^func (Test|Benchmark)\w*` + pattern).Match(text) {
			return
		}
	}
	t.Errorf("%s has no test or benchmark that matches %s", folder, pattern)
}
