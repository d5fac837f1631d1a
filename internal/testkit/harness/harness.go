// Package harness lets the algorithms' tests run their parts on the CPU.
package harness

import (
	"math"
	"testing"

	"github.com/esgpu/esgpu/cpu"
	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/formula"
)

// A Harness runs a part of an algorithm, for one run, on tensors that a test has set.
type Harness struct {
	*algorithm.Builder
	t     *testing.T
	Batch backend.Batch
}

// New starts a program of a's, with settings written as in a preset.
func New(t *testing.T, a *algorithm.Algorithm, dim int, settings string) *Harness {
	t.Helper()
	parsed, err := formula.Parse("x1")
	if err != nil {
		t.Fatal(err)
	}
	objective, err := parsed.Compile(dim)
	if err != nil {
		t.Fatal(err)
	}
	problem := backend.Problem{Objective: objective, Lower: make([]float64, dim), Upper: make([]float64, dim)}
	return &Harness{Builder: algorithm.NewBuilder(a.Preset(a.Name, "", settings), algorithm.Request{Problem: problem, Seed: 1}), t: t}
}

func (b *Harness) Must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b *Harness) Write(t backend.Tensor, values ...float64) {
	b.t.Helper()
	if b.Batch == nil {
		b.Must(b.Err())
		device, err := cpu.Open(cpu.Options{Threads: 1})
		b.Must(err)
		hardware, _, err := backend.Acquire(device)
		b.Must(err)
		b.Batch, err = hardware.Executors(1)[0].Open(b.Program.Program, 1)
		b.Must(err)
		for name, input := range b.Inputs {
			b.Write(input.Tensor, input.Of(b.Value(name)))
		}
	}
	host := t.Host(1)
	copy(host.Float64s(), values)
	b.Must(b.Batch.Write(t, host))
}

// RunFirst does all that has been built, as the given generation.
func (b *Harness) RunFirst(generation uint32) {
	b.t.Helper()
	b.Must(b.Batch.Do(b.First, generation))
}

func (b *Harness) Read(t backend.Tensor) (values []float64) {
	b.t.Helper()
	host, err := b.Batch.Read(t)
	b.Must(err)
	if t.Kind == backend.Float64 {
		return host.Float64s()
	}
	for _, w := range host.Uint32s() {
		values = append(values, float64(w))
	}
	return values
}

func (b *Harness) Expect(what string, t backend.Tensor, want ...float64) {
	b.t.Helper()
	got := b.Read(t)
	for i, w := range want {
		if near := got[i] == w || math.Abs(got[i]-w) <= 1e-12*math.Abs(w) && !math.IsInf(w, 0); !near {
			b.t.Errorf("%s: got %v, want %v", what, got, want)
			return
		}
	}
}

// Whole builds all of an algorithm, which minimises x1 in a box, and does generation 0.
func Whole(t *testing.T, a *algorithm.Algorithm, settings string, lower, upper, start []float64) *Harness {
	t.Helper()
	b := New(t, a, len(lower), settings)
	b.Lower, b.Upper, b.Start = lower, upper, start
	a.Write(b.Builder)
	b.Write(b.RunState.Target, math.Inf(-1))
	b.Write(b.RunState.MaxEvaluations, backend.MaxEvaluations)
	generations := b.RunState.MaxGenerations.Host(1)
	generations.Uint32s()[0] = backend.MaxGenerations
	b.Must(b.Batch.Write(b.RunState.MaxGenerations, generations))
	b.RunFirst(0)
	return b
}

func (b *Harness) Advance(generation uint32) {
	b.t.Helper()
	b.Must(b.Batch.Do(b.Step, generation))
}

func OpOf[T backend.Op](ops []backend.Op) (found T) {
	for _, op := range ops {
		if op, ok := op.(T); ok {
			found = op
		}
	}
	return found
}
