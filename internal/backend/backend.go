// Package backend is the contract between algorithms and the hardware. An
// algorithm describes itself as a Program: tensors that hold many runs, and the
// operations of one generation. An Executor does that for a Batch of runs.
// The package imports bytecode and lane.
package backend

import (
	"errors"

	"gorgonia.org/tensor"
)

// NumericsVersion rises with every release that alters the bits of any run. Each earlier version can still be asked for.
const NumericsVersion = 2

// Limits that the random counters, and the promise of finite points, set.
const (
	MaxDim         = 1_000_000
	MaxWidth       = 10_000_000 // individuals in one population
	MaxRun         = 1<<32 - 1
	MaxGenerations = 1<<32 - 1
	MaxEvaluations = 1 << 53
	MaxCoordinate  = 1e300 // magnitude of a bound or of a start point
	MinSigma       = 1e-300
	MaxSigma       = 1e290
	MaxTau         = 6 // keeps the exponent of a σ factor within what float32 holds
	MinCauchyScale = 1e-6
	MaxCauchyScale = 1e6
	MaxOpponents   = 1000
)

// ErrTooLarge is wrapped by the error for a program of which not one run fits in memory.
var ErrTooLarge = errors.New("one run does not fit in memory")

// ErrSplit is wrapped by the error of an Open that found less memory than it
// expected. The executor's Capacity has fallen, and smaller batches may succeed.
var ErrSplit = errors.New("the batch is too large")

// ErrUnsuited is wrapped by the error of a GPU for a program that the CPU must do instead.
var ErrUnsuited = errors.New("it does not suit a GPU")

// Executor is a CPU thread, or a stream of work on a GPU. It holds one Batch at a time,
// and is used by one goroutine at a time.
type Executor interface {
	// Capacity returns how many runs of p make a good batch, at least 1. It takes no memory.
	Capacity(p *Program) (int, error)
	// Open starts a batch of at most Capacity runs and ends the one before.
	// Every tensor starts as zero.
	Open(p *Program, runs int) (Batch, error)
}

// Batch is the state of some runs of one program, all at the same generation.
// Host tensors have the shape [row][run][individual].
type Batch interface {
	// Write sets a tensor.
	Write(t Tensor, data *tensor.Dense) error
	// Read returns a copy of a tensor.
	Read(t Tensor) (*tensor.Dense, error)
	// Do executes operations in order. It may return before they finish; Read
	// and Live wait. Once a run has stopped its RunState no longer changes, and
	// its other tensors are undefined.
	Do(ops []Op, generation uint32) error
	// Advance does the program's Step in so many generations, from the given one on. It may leave out
	// the generations after the one in which a run stops.
	Advance(from uint32, count int) error
	// Live returns the number of runs that have not stopped.
	Live() (int, error)
	// Keep packs the runs at the given ascending positions to the front, and drops the others.
	Keep(positions []int) error
	// Pace returns how many generations to do between two calls of Live, at least 1.
	Pace() int
}

// OneByOne is Advance for a batch that has no faster way than Do.
func OneByOne(b Batch, p *Program, from uint32, count int) error {
	for i := range uint32(count) {
		if err := b.Do(p.Step, from+i); err != nil {
			return err
		}
	}
	return nil
}
