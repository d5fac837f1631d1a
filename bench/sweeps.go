package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// usage is what one command took.
type usage struct{ wall, cpu, megabytes float64 }

// least keeps the best of each figure.
func (u usage) least(other usage) usage {
	return usage{min(u.wall, other.wall), min(u.cpu, other.cpu), min(u.megabytes, other.megabytes)}
}

// sweeper times commands that use results folders, and keeps the first error.
type sweeper struct {
	out string
	err error
}

// time runs a command line. OUT in it stands for the folder.
func (s *sweeper) time(format string, args ...any) usage {
	if s.err != nil {
		return usage{}
	}
	words := strings.Fields(fmt.Sprintf(format, args...))
	for i := range words {
		words[i] = strings.Replace(words[i], "OUT", s.out, 1)
	}
	cmd, start := exec.Command(*esgpuPath, words...), time.Now()
	if s.err = execute(cmd, io.Discard); s.err != nil {
		return usage{}
	}
	state := cmd.ProcessState
	return usage{time.Since(start).Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), peakBytes(state) / 1e6}
}

// fresh is like time, with an empty folder.
func (s *sweeper) fresh(format string, args ...any) usage {
	if s.err == nil {
		s.err = os.RemoveAll(s.out)
	}
	return s.time(format, args...)
}

// compare returns the second command's best processor time over the first's.
func (s *sweeper) compare(first, second string) float64 {
	a, b := usage{cpu: math.Inf(1)}, usage{cpu: math.Inf(1)}
	for range *repeats {
		a, b = a.least(s.fresh("%s", first)), b.least(s.fresh("%s", second))
	}
	return b.cpu / a.cpu
}

// sweeps measures the results folder against its targets.
func sweeps() error {
	dir, err := os.MkdirTemp("", "esgpu-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	s, many := &sweeper{out: filepath.Join(dir, "results")}, "run --backend cpu "+workloads[1].flags
	row := func(what, target, format string, args ...any) {
		if s.err == nil {
			fmt.Printf("| %s | %s | %s |\n", what, fmt.Sprintf(format, args...), target)
		}
	}
	fmt.Println("| what | measured | target |\n|---|--:|--:|")

	plain := fmt.Sprintf("%s --generations 1000 --runs %d", many, scaled(20_000))
	row("processor time that storing adds to *many*", "under 10%", "%+.1f%%", 100*(s.compare(plain, plain+" --out OUT")-1))

	values, long := max(2, scaled(10_000)), many+" --generations 1000 --out OUT"
	ratio := s.compare(fmt.Sprintf("%s --runs %d", long, 10*values), fmt.Sprintf("%s --runs 10 --sigma log:0.04:0.06:%d", long, values))
	row(fmt.Sprintf("%d values of σ × 10 runs, over one value × %d", values, 10*values), "within 20%", "%+.1f%%", 100*(ratio-1))

	short := many + " --generations 10 --out OUT"
	for _, runs := range []int{scaled(1_000_000), scaled(10_000_000)} {
		line := fmt.Sprintf("%s --runs %d", short, runs)
		swept, resumed, exported := s.fresh("%s", line), s.time("%s", line), s.time("export OUT")
		row(fmt.Sprintf("%d short runs: sweep, resume, export", runs), "linear; under 500 MB; a million resume in 2 s",
			"%.1f s, %.2f s, %.1f s; %.0f MB", swept.wall, resumed.wall, exported.wall, max(swept.megabytes, resumed.megabytes, exported.megabytes))
	}
	grid := fmt.Sprintf("%s --runs 1 --seed 1:%d --sigma log:0.01:1:1000", short, scaled(1000))
	swept, resumed := s.fresh("%s", grid), s.time("%s", grid)
	row(fmt.Sprintf("%d configurations of one run: sweep, resume", 1000*scaled(1000)), "", "%.1f s, %.2f s; %.0f MB",
		swept.wall, resumed.wall, max(swept.megabytes, resumed.megabytes))
	return s.err
}
