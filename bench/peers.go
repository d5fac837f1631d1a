package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
)

// errUnavailable marks a peer that isn't installed. One that is installed and fails is an error.
var errUnavailable = errors.New("not available")

// A build compiles a peer the first time, and returns its binary.
type build func() (string, error)

// compiled builds a source in bench/peers, unless the compiler fails on a header that it needs.
func compiled(source, header, remedy string, flags ...string) build {
	return sync.OnceValues(func() (string, error) {
		if exec.Command(*compiler, "-E", "-x", "c++", "-include", header, os.DevNull).Run() != nil {
			return "", fmt.Errorf("%w: %s can't find %s; %sname a compiler with -cc", errUnavailable, *compiler, header, remedy)
		}
		if err := os.MkdirAll("build", 0o755); err != nil {
			return "", err
		}
		binary := "build/" + strings.TrimSuffix(source, filepath.Ext(source))
		arguments := append([]string{"-O3", "-march=native", "-o", binary, "bench/peers/" + source}, flags...)
		return binary, execute(exec.Command(*compiler, arguments...), io.Discard)
	})
}

func tuned() build {
	return compiled("tuned.c", "math.h", "", "-mprefer-vector-width=512", "-ffp-contract=off", "-fno-math-errno", "-lm")
}

func withPagmo(name string) build {
	return compiled(name+".cpp", "pagmo/config.hpp", "install libpagmo-dev, or ", "--driver-mode=g++", "-std=c++17",
		// The library was built without AVX, so its Eigen takes memory straight from malloc, and ours must free it alike.
		"-isystem", "/usr/include/eigen3", "-DEIGEN_MALLOC_ALREADY_ALIGNED=1", "-lpagmo", "-lboost_serialization")
}

func compiledPeer(compile build) func(workload, budget) (timing, error) {
	return func(w workload, b budget) (timing, error) {
		binary, err := compile()
		if err != nil {
			return timing{}, err
		}
		return measurePeer(exec.Command(binary), w, b)
	}
}

func pythonPeer(module string) func(workload, budget) (timing, error) {
	return pythonOn(module, "import "+module)
}

// evosax runs on one of JAX's platforms.
func evosax(platform string) func(workload, budget) (timing, error) {
	return pythonOn("evosax", "import evosax, jax; jax.devices()", "JAX_PLATFORMS="+platform)
}

// pythonOn is a peer that is available if some statements succeed in an environment.
func pythonOn(module, statements string, env ...string) func(workload, budget) (timing, error) {
	command := func(arguments ...string) *exec.Cmd {
		cmd := exec.Command(*python, arguments...)
		cmd.Env = append(os.Environ(), env...)
		return cmd
	}
	probe := sync.OnceValue(command("-c", statements).Run)
	return func(w workload, b budget) (timing, error) {
		if probe() != nil {
			return timing{}, fmt.Errorf("%w: %s fails at `%s` %s; name another with -python", errUnavailable, *python, statements, strings.Join(env, " "))
		}
		return measurePeer(command("bench/peers/with_"+module+".py"), w, b)
	}
}

// measurePeer runs a peer, which prints its mean result and its nanoseconds per evaluation.
func measurePeer(cmd *exec.Cmd, w workload, b budget) (timing, error) {
	cmd.Args = append(cmd.Args, w.name, strconv.Itoa(b.runs), strconv.Itoa(b.generations))
	cmd.Env = append(cmd.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	var out bytes.Buffer
	if err := execute(cmd, &out); err != nil {
		return timing{}, err
	}
	t := timing{budget: b}
	_, err := fmt.Fscan(&out, &t.mean, &t.nanoseconds)
	return t, err
}
