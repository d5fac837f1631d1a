package main

import (
	"cmp"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/slurm"
	"github.com/esgpu/esgpu/internal/study"
	"github.com/esgpu/esgpu/internal/submit"
	"github.com/esgpu/esgpu/internal/sweep"
)

// readSubmission checks all that can be checked before a job waits in a queue.
func readSubmission(c *cli.Context) (*submit.Submission, error) {
	blocks, err := readStudy(c, false)
	if err != nil {
		return nil, err
	}
	r := &reader{context: c}
	job := r.job(&blocks[0])
	if c.Bool("print") && c.Bool("wait") {
		r.refuse("wait", "has no effect with --print")
	}
	if r.err != nil {
		return nil, r.err
	}
	sweep.KeepVersion(job.Dir, &blocks[0])
	return submit.New(job, c.Args().First(), blocks, func(format string, args ...any) { note(c.App.ErrWriter, format, args...) })
}

// job reads submit's flags. machine holds the study's backend, device and threads.
func (r *reader) job(machine *study.Settings) slurm.Job {
	j := slurm.Job{Program: r.program(), Shards: r.tasks("shards"), AtOnce: r.tasks("at-once")}
	if j.Shards == 0 {
		r.refuse("shards", "give the number of tasks to cut the study into")
	}
	var err error
	if dir := r.folder(); dir == "" {
		r.refuse("out", "give the folder for the results")
	} else if j.Dir, err = submit.RealPath(dir); err != nil {
		r.refuse("out", "%w", err)
	}
	flags := r.flags()
	if flags["threads"] != "" && machine.Threads > 0 {
		j.OwnThreads = true
		if r.text("cpus-per-task") == "" {
			j.Options = append(j.Options, "--cpus-per-task="+strconv.Itoa(machine.Threads))
		}
	} else {
		delete(flags, "threads")
	}
	for _, name := range []string{"partition", "time", "cpus-per-task", "gpus", "mem"} {
		if value := r.text(name); value != "" {
			j.Options = append(j.Options, "--"+name+"="+value)
		}
	}
	if limit := r.text("time"); limit != "" && !slurm.IsTime(limit) {
		r.refuse("time", "%q is not minutes, M:S, H:M:S, D-H, D-H:M, D-H:M:S or unlimited", limit)
	}
	for _, option := range r.repeated("sbatch") {
		if err := slurm.CheckOption(option); err != nil {
			r.refuse("sbatch", "%w", err)
		}
		j.Options = append(j.Options, option)
	}
	if j.AsksForGPUs() && machine.Backend != "cpu" {
		flags["device"] = cmp.Or(machine.Device, "all")
	}
	for _, name := range slices.Sorted(maps.Keys(flags)) {
		j.Flags = append(j.Flags, "--"+name+"="+flags[name])
	}
	j.Environment = submittedVariable(r.context)
	return j
}

// tasks reads a number of tasks, or returns 0.
func (r *reader) tasks(name string) int {
	n := single(r, name, whole)
	if n == nil {
		return 0
	}
	if *n < 1 || *n > results.MaxShards {
		r.refuse(name, "%d is outside the range 1 to %d", *n, results.MaxShards)
	}
	return int(*n)
}

func (r *reader) program() string {
	path, err := r.text("program"), error(nil)
	switch {
	case path == "":
		path, err = os.Executable()
	case !filepath.IsAbs(path): // an absolute one need exist only on the nodes
		if path, err = exec.LookPath(path); err == nil {
			path, err = submit.RealPath(path)
		}
	}
	if err != nil {
		r.refuse("program", "%w", err)
	}
	return path
}
