package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"sync"
)

// errUnavailable marks a peer that isn't installed. One that is installed and fails is an error.
var errUnavailable = errors.New("not available")

func cPeer() func(workload, budget) (timing, error) {
	const binary = "build/tuned"
	compile := sync.OnceValue(func() error {
		if _, err := exec.LookPath(*compiler); err != nil {
			return fmt.Errorf("%w: no compiler %s; name one with -cc", errUnavailable, *compiler)
		}
		if err := os.MkdirAll("build", 0o755); err != nil {
			return err
		}
		return execute(exec.Command(*compiler, "-O3", "-march=native", "-mprefer-vector-width=512",
			"-ffp-contract=off", "-fno-math-errno", "-o", binary, "bench/peers/tuned.c", "-lm"), io.Discard)
	})
	return func(w workload, b budget) (timing, error) {
		if err := compile(); err != nil {
			return timing{}, err
		}
		return measurePeer(binary, nil, w, b)
	}
}

func pythonPeer(module string) func(workload, budget) (timing, error) {
	probe := sync.OnceValue(exec.Command(*python, "-c", "import "+module).Run)
	return func(w workload, b budget) (timing, error) {
		if probe() != nil {
			return timing{}, fmt.Errorf("%w: %s can't import %s; name another with -python", errUnavailable, *python, module)
		}
		return measurePeer(*python, []string{"bench/peers/with_" + module + ".py"}, w, b)
	}
}

// measurePeer runs a peer, which prints its mean result and its nanoseconds per evaluation.
func measurePeer(program string, arguments []string, w workload, b budget) (timing, error) {
	cmd := exec.Command(program, append(arguments, w.name, strconv.Itoa(b.runs), strconv.Itoa(b.generations))...)
	cmd.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	var out bytes.Buffer
	if err := execute(cmd, &out); err != nil {
		return timing{}, err
	}
	t := timing{budget: b}
	_, err := fmt.Fscan(&out, &t.mean, &t.nanoseconds)
	return t, err
}
