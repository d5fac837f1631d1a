package cpu

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/esgpu/esgpu/cpu/internal/simd"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/lane"
)

const seed = 0x1234_5678_9abc_def0

var inf = math.Inf(1)

// A fixture is a program, and later its batch, on one set of kernels.
type fixture struct {
	*testing.T
	*backend.Program
	kernels *simd.Kernels
	batch   *batch
	random  *rand.Rand
}

// forKernels runs a test on every set of kernels, with a program that minimises x₀.
func forKernels(t *testing.T, dim int, test func(f *fixture)) {
	for _, kernels := range simd.Available() {
		t.Run(kernels.Name, func(t *testing.T) {
			test(&fixture{T: t, Program: newProgram(dim), kernels: kernels, random: rand.New(rand.NewPCG(1, 2))})
		})
	}
}

func forWidths(t *testing.T, dim int, test func(f *fixture, width int)) {
	for _, width := range []int{1, 2, 7, 33, 100, 600} {
		t.Run(fmt.Sprint("width ", width), func(t *testing.T) {
			forKernels(t, dim, func(f *fixture) { test(f, width) })
		})
	}
}

func newProgram(dim int) *backend.Program {
	problem := backend.Problem{Objective: &bytecode.Program{Dim: dim, Result: bytecode.Operand{Space: bytecode.Point}}}
	for j := range dim {
		problem.Lower, problem.Upper = append(problem.Lower, -1-float64(j)), append(problem.Upper, 2+float64(j))
	}
	return backend.NewProgram(problem, seed)
}

func runNumber(run int) uint32 { return uint32(1000 + 7*run) }

// philoxWords returns the random words of an individual.
func philoxWords(run, individual int, generation, block uint32) [4]uint32 {
	w0, w1, w2, w3 := lane.Philox(runNumber(run), generation, block, uint32(individual), seed&math.MaxUint32, seed>>32)
	return [4]uint32{w0, w1, w2, w3}
}

func normals(radius, direction uint32) [2]float32 {
	z0, z1 := lane.Normal(radius, direction)
	return [2]float32{z0, z1}
}

func (f *fixture) floatTensor(rows, width int) backend.Tensor {
	return f.Tensor(backend.Float64, rows, width)
}

func (f *fixture) picksTensor(width int) backend.Tensor { return f.Tensor(backend.Uint32, 1, width) }

// open starts a batch whose runs never stop.
func (f *fixture) open(runs int) {
	f.batch = newBatch(f.kernels, f.Program, runs)
	set(f, f.RunState.Run, func(_, run, _ int) uint32 { return runNumber(run) })
	repeat(f, f.RunState.Target, -inf)
	repeat(f, f.RunState.MaxGenerations, uint32(backend.MaxGenerations))
	repeat(f, f.RunState.MaxEvaluations, float64(backend.MaxEvaluations))
}

func (f *fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f *fixture) do(generation uint32, ops ...backend.Op) {
	f.Helper()
	f.must(f.batch.Do(ops, generation))
}

func (f *fixture) uniform(_, _, _ int) float64 { return f.random.Float64() }

// awkwardCost has many ties and some infinities.
func (f *fixture) awkwardCost(_, run, _ int) float64 {
	if f.random.IntN(5) == 0 {
		return inf
	}
	return float64(f.random.IntN(2<<(3*run)) - 1<<(3*run))
}

func (f *fixture) setPicks(picks backend.Tensor, among int) grid[uint32] {
	return set(f, picks, func(_, _, _ int) uint32 { return uint32(f.random.IntN(among)) })
}

// A grid is a tensor's values by row, run and individual.
type grid[T element] [][][]T

func newGrid[T element](t backend.Tensor, runs int, flat []T) grid[T] {
	return slices.Collect(slices.Chunk(slices.Collect(slices.Chunk(flat, t.Width)), runs))
}

func set[T element](f *fixture, t backend.Tensor, value func(row, run, k int) T) grid[T] {
	f.Helper()
	runs := f.batch.runs
	host := t.Host(runs)
	flat := host.Data().([]T)
	for i := range flat {
		flat[i] = value(i/t.Width/runs, i/t.Width%runs, i%t.Width)
	}
	f.must(f.batch.Write(t, host))
	return newGrid(t, runs, flat)
}

// repeat fills a tensor with the values, over and over.
func repeat[T element](f *fixture, t backend.Tensor, values ...T) {
	f.Helper()
	set(f, t, func(_, run, k int) T { return values[(run*t.Width+k)%len(values)] })
}

func get[T element](f *fixture, t backend.Tensor) grid[T] {
	f.Helper()
	host, err := f.batch.Read(t)
	f.must(err)
	return newGrid(t, f.batch.runs, host.Data().([]T))
}

func expect[T element](f *fixture, t backend.Tensor, want func(row, run, k int) T) {
	f.Helper()
	for row, runs := range get[T](f, t) {
		for run, values := range runs {
			for k, got := range values {
				if w := want(row, run, k); got != w {
					f.Fatalf("tensor %d [%d][%d][%d] = %v, want %v", t.ID, row, run, k, got, w)
				}
			}
		}
	}
}

func expectPerRun[T element](f *fixture, t backend.Tensor, want ...T) {
	f.Helper()
	expect(f, t, func(_, run, _ int) T { return want[run] })
}
