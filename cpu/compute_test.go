package cpu

import (
	"fmt"
	"math"
	"testing"

	"github.com/esgpu/esgpu/cpu/internal/simd"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/formula"
	"github.com/esgpu/esgpu/internal/lane"
)

// rule builds a Compute in dimension 3 from names, each followed by a tensor or by constants.
func rule(t testing.TB, dst backend.Tensor, src string, named ...any) backend.Compute {
	t.Helper()
	op := backend.Compute{Name: "test", Dst: dst}
	var inputs []formula.Input
	for ; len(named) > 0; named = named[2:] {
		in := formula.Input{Name: named[0].(string)}
		if tensor, ok := named[1].(backend.Tensor); ok {
			in.Rows, op.Inputs = tensor.Rows, append(op.Inputs, tensor)
		} else {
			in.Values = named[1].([]float64)
		}
		inputs = append(inputs, in)
	}
	var err error
	if op.Formula, err = formula.Rule(src, 3, dst.Rows, inputs); err != nil {
		t.Fatal(err)
	}
	return op
}

func TestComputeInPlace(t *testing.T) {
	for src, want := range map[string][3]float64{
		"length = sqrt(sum(i, x[i]^2)); x[row]/length": {2.0 / 7, 3.0 / 7, 6.0 / 7},
		"x[row] - x":                                       {0, 1, 4},
		"x*x + x[row]*x":                                   {8, 10, 16},
		"x[n + 1 - row]":                                   {6, 3, 6},
		"if(row > 1, x[row-1] + x[row], x[row])":           {2, 5, 11},
		"if(row > 1, sum(i, x[i]), 0)":                     {0, 11, 11},
		"sum(j, 1, row, x[j])":                             {2, 5, 11},
		"sum(i, x[i]*row)":                                 {11, 40, 171},
		"sum(i, x[i])":                                     {11, 11, 11},
		"x + x[2]":                                         {5, 5, 5},
		"w[row] + v[k]*w + t":                              {11, 12, 13},
		"if(k > 2, x[k+5]*row, min(inf, x[k]))":            {3, 3, 3},
		"sum(a, 1, k, sum(b, 1, k, w[(a-1)*k + b]*x[a]))":  {27, 27, 27},
		"m = [[1, 2], [3, 4], [5, 6]]; m[row, k] + v[1+1]": {7, 9, 11},
	} {
		t.Run(src, func(t *testing.T) {
			forKernels(t, 3, func(f *fixture) {
				x := f.floatTensor(3, 5)
				f.open(2)
				set(f, x, func(row, _, _ int) float64 { return []float64{2, 3, 6}[row] })
				f.do(5, rule(f, x, src, "v", []float64{9, 5}, "x", x, "w", []float64{1, 2, 3, 4}, "k", []float64{2}))
				expect(f, x, func(row, _, _ int) float64 { return want[row] })
			})
		})
	}
}

func TestComputeWords(t *testing.T) {
	forKernels(t, 3, func(f *fixture) {
		x, words := f.floatTensor(1, 1), f.Tensor(backend.Uint32, 2, 1)
		f.open(8)
		repeat(f, x, math.NaN(), -inf, -1, 0.9, 2.9, 1<<31+0.5, 1<<32, inf)
		f.do(0, rule(f, words, "x", "x", x), rule(f, x, "w[2] + 0.5", "w", words))
		expectPerRun[uint32](f, words, 0, 0, 0, 0, 2, 1<<31, 1<<32-1, 1<<32-1)
		expectPerRun(f, x, 0.5, 0.5, 0.5, 0.5, 2.5, 1<<31+0.5, 1<<32-0.5, 1<<32-0.5)
	})
}

func TestComputeAgainstGo(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {19, 1}, {2, 4}, {1, 7}, {17, 33}, {1, 2500}} {
		t.Run(fmt.Sprint(shape), func(t *testing.T) {
			forKernels(t, 3, func(f *fixture) { computeAgainstGo(f, shape[0], shape[1]) })
		})
	}
}

func computeAgainstGo(f *fixture, runs, width int) {
	const generation, stream = 9, 2
	dst, picks := f.TensorIn(stream, backend.Float64, 3, width), f.TensorIn(stream, backend.Uint32, 2, width)
	xs, means, rates, counts := f.floatTensor(3, width), f.floatTensor(3, 1), f.floatTensor(1, 1), f.Tensor(backend.Uint32, 2, 1)
	f.open(runs)
	x, mean, rate := set(f, xs, f.uniform), set(f, means, f.uniform), set(f, rates, f.uniform)[0]
	count := set(f, counts, func(row, run, _ int) uint32 { return uint32(2 + row + run) })
	do := func(dst backend.Tensor, share int, src string) {
		op := rule(f, dst, src, "x", xs, "mean", means, "rate", rates, "count", counts, "picks", picks)
		op.Share = share
		f.do(generation, op)
	}
	words := func(run, k, draw int) [4]uint32 {
		return philoxWords(run, stream<<25+k, generation, 1<<30+uint32(draw))
	}
	uniform := func(run, k, draw int) float64 { w := words(run, k, draw); return lane.Uniform(w[0], w[1]) }

	do(dst, 0, "x[row]/rate + mean[row]/(rate + count) - rate")
	expect(f, dst, func(j, run, k int) float64 {
		r := rate[run][0]
		return x[j][run][k]/r + mean[j][run][0]/(r+float64(2+run)) - r
	})
	do(dst, 0, "mean[row]/rate")
	expect(f, dst, func(j, run, _ int) float64 { return mean[j][run][0] / rate[run][0] })
	do(dst, 0, "sqrt(sum(i, (x[i] - mean[i])^2))")
	expect(f, dst, func(_, run, k int) float64 {
		sum := 0.0
		for j := range 3 {
			d := x[j][run][k] - mean[j][run][0]
			sum += float64(d * d)
		}
		return math.Sqrt(sum)
	})
	do(picks, 0, "mod(individual, count[row])")
	expect(f, picks, func(j, run, k int) uint32 { return uint32(k) % count[j][run][0] })
	do(dst, 0, "picks[2] - picks*row + individual")
	expect(f, dst, func(j, run, k int) float64 { return float64(k%(3+run) - k%(2+run)*(j+1) + k) })
	do(picks, 0, "count[2]/2")
	expect(f, picks, func(_, run, _ int) uint32 { return uint32(3+run) / 2 })
	for _, share := range []int{1, 3, 2} {
		do(dst, share, "u = rand(); if(u < rate, u/rate, x[row]) + randn()")
		expect(f, dst, func(j, run, k int) float64 {
			u, w, v := uniform(run, k/share, 2*j), words(run, k/share, 2*j+1), x[j][run][k]
			if u < rate[run][0] {
				v = u / rate[run][0]
			}
			return v + float64(normals(w[0], w[1])[0])
		})
	}
	do(dst, 0, "rand()")
	expect(f, dst, func(j, run, k int) float64 { return uniform(run, k, j) })

	op := []backend.Op{rule(f, dst, "x[row]*rate + count", "x", xs, "rate", rates, "count", counts)}
	if n := testing.AllocsPerRun(3, func() { f.must(f.batch.Do(op, 1)) }); n > 0 {
		f.Errorf("a Compute allocates %v times", n)
	}
}

func TestComputeRefusesOtherShapes(t *testing.T) {
	p := newProgram(3)
	x := p.Tensor(backend.Float64, 3, 4)
	good := rule(t, x, "x[row]", "x", x)
	for _, tensors := range [][]backend.Tensor{
		{x}, {p.Tensor(backend.Float64, 2, 4), x}, {x, p.Tensor(backend.Float64, 2, 4)}, {x, p.Tensor(backend.Float64, 3, 2)},
	} {
		p.Step = []backend.Op{backend.Compute{Dst: tensors[0], Formula: good.Formula, Inputs: tensors[1:]}}
		if _, err := (&executor{memory: 1 << 30}).Capacity(p); err == nil {
			t.Errorf("%v was accepted", tensors)
		}
	}
}

func BenchmarkCompute(b *testing.B) {
	for _, c := range []struct {
		name, src         string
		runs, rows, width int
	}{
		{"one pass", "x + r", 16, 1, 1},
		{"100 passes", "x[row] + r", 16, 100, 1},
		{"drift", "x[row] + r", 32, 2, 20},
	} {
		b.Run(c.name, func(b *testing.B) {
			p, sets := newProgram(3), simd.Available()
			x, r := p.Tensor(backend.Float64, c.rows, c.width), p.Tensor(backend.Float64, 1, 1)
			ops, batch := []backend.Op{rule(b, x, c.src, "x", x, "r", r)}, newBatch(sets[len(sets)-1], p, c.runs)
			for b.Loop() {
				if err := batch.Do(ops, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
