package gpu

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/verify"
)

// The TestDevice tests need ESGPU_TEST_GPU and a driver. standin_test.go runs them on the stand-in, and `make test-gpu` on a GPU.
func device(t *testing.T) *stream {
	t.Helper()
	if os.Getenv("ESGPU_TEST_GPU") == "" {
		t.Skip("the TestStandin tests run this")
	}
	d, err := open(0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := d.Close(); err != nil {
			t.Error(err)
		}
	})
	return d.Executors(1)[0].(*stream)
}

func TestDeviceWholeRuns(t *testing.T) {
	if _, err := verify.All(t.Context(), device(t)); err != nil {
		t.Error(err)
	}
}

func TestDeviceLaunchesInPieces(t *testing.T) {
	d := device(t)
	d.model.LaunchTime = 1
	if err := verify.Quick(d); err != nil {
		t.Error(err)
	}
}

// drawn gives the same value each time it is asked for an element.
func drawn(seed uint64, value func(*rand.Rand) float64) func(int) float64 {
	return func(i int) float64 { return value(rand.New(rand.NewPCG(seed, uint64(i)))) }
}

func among(values ...float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 { return values[r.IntN(len(values))] }
}

func program(objective *bytecode.Program) *backend.Program {
	zero := make([]float64, objective.Dim)
	return backend.NewProgram(backend.Problem{Objective: objective, Lower: zero, Upper: zero}, 7)
}

// With one multiprocessor a tile has several runs, and Keep moves them between tiles.
func TestDeviceKeep(t *testing.T) {
	d := device(t)
	d.model.Multiprocessors = 3
	for _, runs := range []int{5, 50, 300} {
		p := program(&bytecode.Program{Dim: 3})
		x, cost, words := p.Tensor(backend.Float64, 3, 5), p.Tensor(backend.Float64, 1, 5), p.Tensor(backend.Uint32, 2, 3)
		p.First = []backend.Op{backend.Record{X: x, Cost: cost}}
		p.Step = p.First
		c := verify.Case{Name: fmt.Sprint(runs, " runs"), Program: p, Runs: runs, Generations: 4, Inputs: map[backend.Tensor]func(int) float64{
			x: drawn(1, (*rand.Rand).Float64), cost: drawn(2, (*rand.Rand).Float64), words: func(i int) float64 { return float64(i) },
			p.RunState.MaxGenerations: drawn(3, among(0, 2, 3, 9)),
		}}
		if err := c.Compare(d); err != nil {
			t.Error(err)
		}
	}
}

func TestDeviceSelection(t *testing.T) {
	d, inf := device(t), math.Inf(1)
	for name, costs := range map[string]func(*rand.Rand) float64{
		"normal":        (*rand.Rand).NormFloat64,
		"ties":          among(-2, -1, 0, 1, inf),
		"flat":          among(-3),
		"no fitness":    among(0, 5, inf),
		"none finite":   among(inf),
		"huge and tiny": among(-math.MaxFloat64, math.MaxFloat64, -5e-324, 5e-324, 1e-310),
		"denormal":      among(-1e-310, -3e-310, -5e-324),
	} {
		for _, width := range []int{1, 2, 7, 16, 17, 32, 33, 256, 257, 600, 1024, 1025, 5000} {
			p := program(&bytecode.Program{Dim: 2, Result: bytecode.Operand{Space: bytecode.Point}})
			x, cost := p.Tensor(backend.Float64, 2, width), p.Tensor(backend.Float64, 1, width)
			some := (width + 2) / 3
			p.First = []backend.Op{
				backend.Truncate{Cost: cost, Picks: p.Tensor(backend.Uint32, 1, width)},
				backend.Truncate{Cost: cost, Picks: p.Tensor(backend.Uint32, 1, some)},
				backend.Roulette{Cost: cost, Picks: p.Tensor(backend.Uint32, 1, width), Shifted: true},
				backend.Roulette{Cost: cost, Picks: p.Tensor(backend.Uint32, 1, some)},
				backend.Record{X: x, Cost: cost, Spent: width, Next: width},
			}
			c := verify.Case{Name: fmt.Sprint(name, ", width ", width), Program: p, Runs: 1 + 3000/width, Inputs: map[backend.Tensor]func(int) float64{
				cost: drawn(1, costs), x: drawn(2, (*rand.Rand).Float64), p.RunState.Run: func(i int) float64 { return float64(i) },
			}}
			if err := c.Compare(d); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestDeviceFormulaOperations(t *testing.T) {
	d := device(t)
	special := among(0, math.Copysign(0, -1), 1, -1, 0.5, -2.5, 3, 709.5, -740, 1e22, -1e300, 0x1p50+0.5,
		5e-324, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN())
	arguments := func(r *rand.Rand) float64 {
		return []float64{special(r), special(r), r.NormFloat64(), 100 * r.NormFloat64(), math.Float64frombits(r.Uint64())}[r.IntN(5)]
	}
	for op, f := range bytecode.Functions {
		if f.Arity == 0 {
			continue
		}
		result := bytecode.Operand{Space: bytecode.Vector}
		at := func(j int32) bytecode.Operand { return bytecode.Operand{Space: bytecode.Point, At: j} }
		p := program(&bytecode.Program{Dim: 3, Vectors: 1, Result: result, Code: []bytecode.Instr{
			{Op: bytecode.Op(op), Dst: result, A: at(0), B: at(1), C: at(2)},
		}})
		x := p.Tensor(backend.Float64, 3, 4000)
		p.First = []backend.Op{backend.Evaluate{X: x, Cost: p.Tensor(backend.Float64, 1, x.Width)}}
		c := verify.Case{Name: f.Name, Program: p, Runs: 1, Inputs: map[backend.Tensor]func(int) float64{x: drawn(3, arguments)}}
		if err := c.Compare(d); err != nil {
			t.Error(err)
		}
	}
}

func TestDeviceExtremeSteps(t *testing.T) {
	d := device(t)
	for _, boundary := range []backend.Boundary{backend.Unbounded, backend.Redraw, backend.Clip, backend.Reflect} {
		p := program(&bytecode.Program{Dim: 3, Result: bytecode.Operand{Space: bytecode.Point}})
		p.Boundary, p.Lower, p.Upper = boundary, []float64{-1e300, 1, 2}, []float64{1e300, 1, math.Nextafter(2, 3)}
		rows := func(width int) backend.Tensor { return p.Tensor(backend.Float64, 3, width) }
		parents, sigmas, picks, sigma := rows(5), rows(5), p.Tensor(backend.Uint32, 1, 33), p.Tensor(backend.Float64, 1, 1)
		ceiling, scale, tau := p.Tensor(backend.Float64, 1, 1), p.Tensor(backend.Float64, 1, 1), p.Tensor(backend.Float64, 1, 1)
		p.First = []backend.Op{
			backend.InitUniform{X: parents},
			backend.Choose{Picks: picks, Among: 5},
			backend.Mutate{X: rows(33), Parents: parents, Picks: picks, Sigma: sigma},
			backend.SelfAdapt{
				X: rows(33), Sigma: rows(33), ParentX: parents, ParentSigma: sigmas, Picks: picks, Floor: sigma,
				Ceiling: ceiling, CauchyScale: scale, TauShared: tau, TauOwn: tau,
			},
		}
		sizes := among(backend.MinSigma, 1e-16, 1, backend.MaxSigma)
		c := verify.Case{Name: fmt.Sprint("boundary ", boundary), Program: p, Runs: 16, Inputs: map[backend.Tensor]func(int) float64{
			sigmas: drawn(4, sizes), sigma: drawn(5, sizes), ceiling: drawn(6, among(backend.MaxSigma)),
			scale: drawn(7, among(backend.MinCauchyScale, 1, backend.MaxCauchyScale)), tau: drawn(8, among(0, 0.7, backend.MaxTau)),
		}}
		if err := c.Compare(d); err != nil {
			t.Error(err)
		}
	}
}
