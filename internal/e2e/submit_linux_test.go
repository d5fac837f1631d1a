package e2e

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// started is an esgpu whose output is complete once it has ended.
type started struct {
	*exec.Cmd
	stdout, stderr strings.Builder
}

// expect waits for the end, checks the exit code and the messages, and returns the output.
func (s *started) expect(t *testing.T, code int, messages ...string) string {
	t.Helper()
	_ = s.Wait() // the code tells
	if s.ProcessState.ExitCode() != code {
		t.Fatalf("%q: %v, want exit code %d\n%s", s.Args, s.ProcessState, code, &s.stderr)
	}
	mentions(t, s.stderr.String(), messages...)
	return s.stdout.String()
}

func mentions(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Fatalf("no %q in:\n%s", want, text)
		}
	}
}

func TestSubmitOnSlurm(t *testing.T) {
	startCluster(t)
	program, err := native()
	check(t, err)
	const (
		awkward = `a b'c"d $HOME $(e) ` + "`f`" + ` %a %% #h`
		slashed = awkward + `\g`
		// Each of three shards is one run, long enough to be cancelled halfway.
		text  = "function = \"rastrigin\"\r\n#PBS -q none\r\ngenerations = 30000\r\nruns = 50\r\nthreads = 64\r\nalgorithm = \"fes\"\r\n"
		label = "--label=" + slashed
	)
	home, err := filepath.EvalSymlinks(t.TempDir())
	check(t, err)
	here, dir := filepath.Join(home, "here"), filepath.Join(home, awkward+"\r\ni")
	lay := func() {
		check(t, cmp.Or(os.MkdirAll(here, 0o777), os.WriteFile(filepath.Join(here, "study.toml"), []byte(text), 0o666)))
	}
	esgpu := func(args ...string) *started {
		s := &started{Cmd: exec.CommandContext(t.Context(), program, args...)}
		s.Dir, s.Stdout, s.Stderr = here, &s.stdout, &s.stderr
		check(t, s.Start())
		return s
	}
	submit := func(more string) *started {
		return esgpu(append([]string{"submit", "study.toml", "--out", "../" + filepath.Base(dir), "--runs=3", label}, strings.Fields(more)...)...)
	}
	log := func(shard string) string {
		text, _ := os.ReadFile(filepath.Join(dir, "slurm", "shard-"+shard+".log")) // it may be yet to come
		return string(text)
	}
	queue := func(format string) string {
		return slurm(t, "squeue", "--noheader", "--array", "--sort=i", "--format="+format)
	}
	lay()

	submit("--shards 9").expect(t, 2, "--shards: ", "at most 8", "MaxArraySize")
	submit("--shards 3 --partition nowhere").expect(t, 1, "sbatch failed", "nowhere")

	t.Setenv("SBATCH_PARTITION", "usual")
	job := strings.TrimSpace(submit("--shards 3 --partition other --time 7 --cpus-per-task 3 --mem 200M --at-once 1 "+
		"--sbatch=--hold --sbatch --comment=$x").expect(t, 0, "shards 1-3 of 3"))
	const held = " other 7:00 3 200M $x"
	if got, want := queue("%K %P %l %c %m %k"), "1"+held+"\n2"+held+"\n3"+held; got != want {
		t.Fatalf("the queue holds\n%s\nwant\n%s", got, want)
	}
	t.Setenv("SQUEUE_PARTITION", "usual")
	submit("--shards 3").expect(t, 0, "already queued or running: shards 1-3 of 3")
	submit("--shards 2").expect(t, 2, "scancel "+job)
	submit("--shards 3 --seed 5").expect(t, 2, "scancel "+job)
	check(t, os.Unsetenv("SQUEUE_PARTITION"))
	if got := queue("%F"); got != job+"\n"+job+"\n"+job {
		t.Fatalf("the queue holds more than job %s:\n%s", job, got)
	}

	// Shard 1 is cancelled as it runs, and 3 before it starts. 2 does without the study file and its folder.
	slurm(t, "scancel", job+"_3")
	check(t, os.RemoveAll(here))
	slurm(t, "scontrol", "release", job)
	eventually(t, "shard 1 to start", func() bool { return strings.Contains(log("1"), "running on") })
	slurm(t, "scancel", job+"_1")
	eventually(t, "the job to end", func() bool { return queue("%i") == "" })
	mentions(t, log("1"), "3 threads", "CANCELLED", "saved those under way")
	mentions(t, log("2"), "shard 2/3 is complete")

	lay()
	mentions(t, esgpu("status", dir).expect(t, 0), "1 of 3 stored", "1 run, saved")
	submit("--shards 3 --wait --program /bin/false").expect(t, 1, "submitted job", "shards 1,3 of 3: failed", "shard-1.log", "not complete")

	// The printed script is enough for sbatch.
	script := esgpu("submit", "study.toml", "--out", slashed, "--generations=1", "--shards=1", "--print").expect(t, 0)
	check(t, cmp.Or(os.MkdirAll(filepath.Join(here, slashed, "slurm"), 0o777), os.WriteFile(filepath.Join(home, "script"), []byte(script), 0o666)))
	slurm(t, "sbatch", filepath.Join(home, "script"))

	submit("--shards 3 --wait").expect(t, 0, "shards 1,3 of 3", "the study is complete")
	mentions(t, log("1"), "CANCELLED", "1 thread", "shard 1/3 is complete")
	if id := submit("--shards 3 --wait").expect(t, 0, "the study is complete"); id != "" {
		t.Errorf("job %s was submitted for a complete study", id)
	}
	eventually(t, "the printed job to end", func() bool { return queue("%i") == "" })
	shared, err := os.ReadFile(filepath.Join(here, slashed, "slurm", "shards.log"))
	check(t, err)
	mentions(t, string(shared), "stored 50 runs")

	want := esgpu("sweep", "study.toml", "--out", "unbroken", "--runs=3", "--threads=3", label, "--format=csv").expect(t, 0)
	if labels := column(t, want, "label"); len(labels) != 3 || labels[0] != slashed {
		t.Fatalf("labels are %q", labels)
	}
	for _, folder := range []string{"unbroken", dir} {
		if got := esgpu("export", folder, "--format=csv").expect(t, 0); got != want {
			t.Errorf("%q differs from an unbroken run: %s", folder, firstDifference(got, want))
		}
	}
}
