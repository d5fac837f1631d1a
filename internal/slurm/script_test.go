package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/esgpu/esgpu/internal/testkit"
)

// FuzzScript has bash run the script, with a program that records what it is given.
func FuzzScript(f *testing.F) {
	if runtime.GOOS == "windows" {
		f.Skip("Slurm's scripts do not run on Windows")
	}
	bash := testkit.Tool(f, "bash")
	for _, text := range []string{
		"", "plain", `a b 'c' "d" $HOME $(false) ` + "`false`" + ` %s %a * ~ !! {a,b} ; & #`, `\ \\ \n \c \x41 \`,
		"a\nexit 3\r\n#SBATCH --hold\n#PBS -q x\n'\\", "σ \u2028 \ufffd \xff\x81\x01f\x7f", "\xff\xfea\x00=\x001\x00", "-n",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		word := strings.ReplaceAll(text, "\x00", "") // no argument can hold one
		program := filepath.Join(t.TempDir(), "it's a $program")
		if err := os.WriteFile(program, []byte("#!/bin/sh\nprintf '%s\\0' $$ \"$@\" >&2; cat \"$2\" >&2"), 0o777); err != nil {
			t.Fatal(err)
		}
		j := Job{Program: program, Dir: "/" + word, Study: []byte("#\n" + text), Flags: []string{word}, Shards: 16, Options: []string{"--comment=" + word}}
		script := j.Script([]int{3})
		head, body, _ := strings.Cut(script, "\n\n")
		if strings.ContainsAny(script, "\r\x00") || strings.Contains(script, "\n#PBS") || strings.Count(head, "\n") != 9 || strings.Contains(body, "\n#SBATCH") {
			t.Errorf("sbatch would misread:\n%s", script)
		}
		var got strings.Builder
		cmd := exec.Command(bash)
		cmd.Stdin, cmd.Stderr = strings.NewReader(script), &got
		cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), "SLURM_ARRAY_TASK_ID=3", "SLURM_CPUS_ON_NODE=5")
		if err := cmd.Run(); err != nil {
			t.Fatalf("%v: %s\n%s", err, &got, script)
		}
		// The program has the shell's process ID, and so gets its signals.
		want := []string{strconv.Itoa(cmd.Process.Pid), "sweep", "--out", j.Dir + "/", "--shard", "3/16", "--threads", "5", word, "#\n" + text}
		if given := slices.Delete(strings.SplitN(got.String(), "\x00", len(want)+1), 2, 3); !slices.Equal(given, want) {
			t.Errorf("got %q, want %q", given, want)
		}
	})
}
