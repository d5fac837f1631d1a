package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// execute runs the command to its end, and explains a failure with its standard error.
func execute(cmd *exec.Cmd, stdout io.Writer) error {
	var stderr strings.Builder
	cmd.Stdout, cmd.Stderr = stdout, &stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w: %s", cmd.Path, err, strings.TrimSpace(stderr.String()))
	}
	return nil
}

func esgpuCommand(w workload, b budget, more ...string) *exec.Cmd {
	line := fmt.Sprintf("run %s --runs %d --generations %d --format csv", w.flags, b.runs, b.generations)
	return exec.Command(*esgpuPath, append(strings.Fields(line), more...)...)
}

func esgpu(threads int, simd string) func(workload, budget) (timing, error) {
	return command(simd, "--backend", "cpu", "--threads", strconv.Itoa(threads))
}

func onGPU() func(workload, budget) (timing, error) {
	devices := sync.OnceValues(exec.Command(*esgpuPath, "devices").Output)
	return func(w workload, b budget) (timing, error) {
		if listed, _ := devices(); !strings.Contains(string(listed), "\nGPU 0: ") {
			return timing{}, fmt.Errorf("%w: `esgpu devices` shows no GPU", errUnavailable)
		}
		return command("", "--backend", "cuda")(w, b)
	}
}

// command measures the whole of esgpu's. An empty simd leaves the choice to the binary.
func command(simd string, flags ...string) func(workload, budget) (timing, error) {
	return func(w workload, b budget) (timing, error) {
		cmd := esgpuCommand(w, b, flags...)
		cmd.Env = append(os.Environ(), "ESGPU_SIMD="+simd)
		// Reading a pipe would take time from the second thread.
		out, err := os.CreateTemp("", "esgpu-bench")
		if err != nil {
			return timing{}, err
		}
		defer os.Remove(out.Name())
		defer out.Close()
		start := time.Now()
		if err := execute(cmd, out); err != nil {
			return timing{}, err
		}
		elapsed := time.Since(start)

		table, err := csv.NewReader(io.NewSectionReader(out, 0, math.MaxInt64)).ReadAll()
		if err != nil {
			return timing{}, err
		}
		if len(table) != 1+b.runs {
			return timing{}, fmt.Errorf("%d lines of CSV for %d runs", len(table), b.runs)
		}
		evaluations, err := sumColumn(table, "evaluations")
		if err != nil {
			return timing{}, err
		}
		results, err := sumColumn(table, w.result)
		return timing{b, float64(elapsed.Nanoseconds()) / evaluations, results / float64(b.runs), evaluations}, err
	}
}

func sumColumn(table [][]string, name string) (float64, error) {
	column := slices.Index(table[0], name)
	if column < 0 {
		return 0, fmt.Errorf("the CSV has no column %q", name)
	}
	var sum float64
	for _, row := range table[1:] {
		value, err := strconv.ParseFloat(row[column], 64)
		if err != nil {
			return 0, err
		}
		sum += value
	}
	return sum, nil
}

// peakMemory returns the most megabytes resident while short runs stream out
// as CSV, or NaN where the system doesn't say.
func peakMemory(runs int) (float64, error) {
	cmd := esgpuCommand(workloads[1], budget{runs, 10})
	if err := execute(cmd, io.Discard); err != nil {
		return 0, err
	}
	return peakBytes(cmd.ProcessState) / 1e6, nil
}
