package engine

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/esgpu/esgpu/cpu"
	"github.com/esgpu/esgpu/gpu"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/plan"
	"github.com/esgpu/esgpu/internal/study"
)

const (
	autoBackend = "auto"
	cpuBackend  = "cpu"
	cudaBackend = "cuda"
)

// What auto asks of a job before it loads the driver. These are estimates, not
// measurements of a GPU.
const (
	// minGPULanes is the individuals in one generation of a batch. With fewer,
	// launching the kernels costs about what the CPU takes for the generation.
	minGPULanes = 4096
	// minGPUWork is for each CPU thread: most of a second, to pay for starting a GPU.
	minGPUWork = 2e8
	// minWideShare keeps narrow batches from losing what the wide ones gain.
	minWideShare = 0.9
)

// choice is what the user said about backends.
type choice struct {
	backend string
	// ordinals is nil for all GPUs.
	ordinals []int
	// given holds the devices that the user opened.
	given    []backend.Device
	announce func(string)
	warn     func(error)
}

// choose reads the settings' choice of devices, and finds the CPU that every plan is sized for.
func (e *Engine) choose(s *study.Settings) (err error) {
	if e.choice, err = choiceOf(s); err != nil {
		return err
	}
	var gpus int
	for _, d := range s.Devices {
		h, release, err := backend.Acquire(d)
		if err != nil {
			return &study.InputError{Err: err}
		}
		if release(); h.IsGPU() {
			gpus++
		} else {
			e.cpu, e.choice.backend = h, cpuBackend
		}
	}
	switch {
	case e.cpu != nil && len(s.Devices) > 1:
		return study.Refuse("", "give one CPU as the device, or only GPUs")
	case e.cpu != nil:
		return nil
	case gpus > 0:
		e.choice.backend, e.choice.given = cudaBackend, s.Devices
	}
	d, err := cpu.Open(cpu.Options{Threads: s.Threads})
	if err != nil {
		return &study.InputError{Err: err}
	}
	e.cpu, _, err = backend.Acquire(d) // it holds nothing, and so is never closed
	return err
}

func choiceOf(s *study.Settings) (choice, error) {
	c := choice{backend: cmp.Or(s.Backend, autoBackend), announce: s.Announce, warn: s.Warn}
	if c.announce == nil {
		c.announce = func(string) {}
	}
	if c.warn == nil {
		c.warn = func(error) {}
	}
	switch err := study.OneOf("backend", c.backend, autoBackend, cpuBackend, cudaBackend); {
	case err != nil:
		return c, err
	case len(s.Devices) > 0 && (s.Backend != "" || s.Device != "" || s.Threads != 0):
		return c, study.Refuse("", "Devices takes the place of Backend, Device and Threads")
	case c.backend == cpuBackend && s.Device != "":
		return c, study.Refuse("device", "has no effect with --backend cpu")
	case s.Device == "all":
		return c, nil
	}
	for item := range strings.SplitSeq(cmp.Or(s.Device, "0"), ",") {
		n, err := strconv.Atoi(strings.TrimSpace(item))
		if err != nil || n < 0 {
			return c, study.Refuse("device", "%q is neither all nor GPU numbers such as 0,1; see `esgpu devices`", s.Device)
		}
		if slices.Contains(c.ordinals, n) {
			return c, study.Refuse("device", "%d is listed twice", n)
		}
		c.ordinals = append(c.ordinals, n)
	}
	return c, nil
}

// gainsFromGPU reports whether a workload is large, and nearly all in batches wide enough for a GPU.
func (e *Engine) gainsFromGPU(w plan.Workload) bool {
	if w.BlackBoxEvaluations > 0 {
		return false // their time dwarfs the algorithm's
	}
	var wide float64
	for i, g := range e.Grids {
		var all, inWide float64
		for shape, spending := range g.Spending {
			evaluations := g.GroupEvaluations(shape)
			if all += evaluations; float64(g.Variants)*float64(g.Settings.Runs)*float64(spending.StepEvaluations) >= minGPULanes {
				inWide += evaluations
			}
		}
		wide += w.ByGrid[i] * inWide / all
	}
	return wide >= minGPUWork*float64(e.threads) && wide >= minWideShare*w.Work
}

// chooseGPUs returns the GPUs to do a workload on, or nil for the CPU.
func (e *Engine) chooseGPUs(w plan.Workload) (*devices, error) {
	switch {
	case e.choice.backend == cudaBackend:
		return e.gpuDevices()
	case e.choice.backend == cpuBackend || !e.gainsFromGPU(w):
		return nil, nil
	}
	d, err := e.gpuDevices()
	if err != nil && !errors.Is(err, gpu.ErrAbsent) {
		e.choice.warn(fmt.Errorf("using the CPU instead of a GPU: %w", err))
	}
	return d, nil
}
