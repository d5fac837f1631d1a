package gpu

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/esgpu/esgpu/gpu/internal/schedule"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/verify"
)

// compareWholeAndInPieces also uses the smallest launches, which take a warp of items at a time.
func compareWholeAndInPieces(t *testing.T, d *stream, c verify.Case) {
	t.Helper()
	for _, d.model.LaunchTime = range []float64{schedule.LaunchTime, 1} {
		if err := c.Compare(d); err != nil {
			t.Errorf("launches of %v ns: %v", d.model.LaunchTime, err)
		}
	}
}

func TestDeviceStatistics(t *testing.T) {
	d, inf := device(t), math.Inf(1)
	scattered := func(r *rand.Rand) float64 { return math.Ldexp(r.NormFloat64(), r.IntN(40)) }
	for _, width := range []int{1, 2, 3, 7, 16, 20, 32, 33, 70, 257, 600} {
		n := 1 + width%4
		p := program(&bytecode.Program{Dim: 1})
		rows := func(rows, width int) backend.Tensor { return p.Tensor(backend.Float64, rows, width) }
		x, zeros, cost, mean := rows(n, width), rows(1, width), rows(2, width), rows(n, 1)
		p.First = []backend.Op{
			backend.Reduce{Dst: mean, Src: x, To: backend.Mean},
			backend.Covariance{Dst: rows(n*n, 1), X: x, Mean: mean},
			backend.Reduce{Dst: rows(1, 1), Src: zeros, To: backend.Mean},
			backend.Reduce{Dst: rows(2, 1), Src: cost, To: backend.Lowest},
			backend.Reduce{Dst: rows(2, 1), Src: cost, To: backend.HighestFinite},
		}
		compareWholeAndInPieces(t, d, verify.Case{Name: fmt.Sprint("width ", width), Program: p, Runs: 11, Inputs: map[backend.Tensor]func(int) float64{
			x: drawn(1, scattered), zeros: drawn(2, among(math.Copysign(0, -1))),
			cost: drawn(3, func(r *rand.Rand) float64 { return among(inf, inf, 0, scattered(r))(r) }),
		}})
	}
}

func TestDeviceRings(t *testing.T) {
	d := device(t)
	for _, kind := range []backend.Kind{backend.Float64, backend.Uint32} {
		for _, width := range []int{1, 33} {
			p := program(&bytecode.Program{Dim: 1})
			a, b, ring := p.Tensor(kind, 2, width), p.Tensor(kind, 2, width), p.Tensor(kind, 3*2, width)
			p.First = []backend.Op{backend.ReadRing{Dst: b, Ring: ring}, backend.WriteRing{Ring: ring, Src: a}, backend.Swap{A: a, B: b}}
			p.Step = p.First
			compareWholeAndInPieces(t, d, verify.Case{
				Name: fmt.Sprint("kind ", kind, ", width ", width), Program: p, Runs: 7, Generations: 7,
				Inputs: map[backend.Tensor]func(int) float64{
					a: func(i int) float64 { return float64(i) }, ring: func(i int) float64 { return float64(1000 + i) },
					p.RunState.Stop: drawn(1, among(0, 0, float64(backend.StopTarget))),
				},
			})
		}
	}
}

func TestDeviceRecordSurvivorsAndMean(t *testing.T) {
	d, inf := device(t), math.Inf(1)
	for _, widths := range [][2]int{{1, 1}, {1, 5}, {7, 2}, {3, 300}} {
		p := program(&bytecode.Program{Dim: 2})
		rows := func(rows, width int) backend.Tensor { return p.Tensor(backend.Float64, rows, width) }
		op := backend.Record{
			X: rows(2, widths[0]), Cost: rows(1, widths[0]), Survivors: rows(1, widths[1]),
			Mean: rows(1, 1), MeanTarget: rows(1, 1), Spent: 1, Next: 1,
		}
		later, l, costs := rows(1, widths[0]), p.RunState, among(-1, 0, 1, 2, inf, inf)
		p.First = []backend.Op{op, backend.Swap{A: op.Cost, B: later}}
		p.Step = p.First
		c := verify.Case{Name: fmt.Sprint("widths ", widths), Program: p, Runs: 150, Generations: 3, Inputs: map[backend.Tensor]func(int) float64{
			op.X: drawn(1, (*rand.Rand).Float64), op.Cost: drawn(2, costs), later: drawn(3, costs), op.Survivors: drawn(4, (*rand.Rand).NormFloat64),
			op.Mean: drawn(5, among(0, 1, math.NaN())), op.MeanTarget: drawn(6, among(-inf, 0, inf)), l.Target: drawn(7, among(-inf, -inf, 0)),
			l.MaxGenerations: drawn(8, among(0, 2, 9)), l.MaxEvaluations: drawn(9, among(1, 2, 9)),
		}}
		if err := c.Compare(d); err != nil {
			t.Error(err)
		}
	}
}
