package gpu

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/formula"
	"github.com/esgpu/esgpu/internal/verify"
)

func TestDeviceCompute(t *testing.T) {
	d := device(t)
	for _, width := range []int{1, 7, 300, 1100} {
		p := program(&bytecode.Program{Dim: 3, Result: bytecode.Operand{Space: bytecode.Point}})
		x, y, picks := p.TensorIn(1, backend.Float64, 3, width), p.TensorIn(1, backend.Float64, 3, width), p.Tensor(backend.Uint32, 2, width)
		mean, count, odd := p.Tensor(backend.Float64, 3, 1), p.Tensor(backend.Uint32, 1, 1), p.Tensor(backend.Float64, 2, width)
		tensors := []backend.Tensor{x, y, picks, mean, count, odd, y, mean, x, picks, odd, mean}
		inputs := []formula.Input{{Name: "w", Values: []float64{2, 1, 0.5}}}
		for i, name := range []string{"x", "y", "picks", "mean", "count", "odd", "g", "h", "j", "k", "l", "m"} {
			inputs = append(inputs, formula.Input{Name: name, Rows: tensors[i].Rows})
		}
		add := func(dst backend.Tensor, share int, src string) {
			f, err := formula.Rule(src, 3, dst.Rows, inputs)
			if err != nil {
				t.Fatal(err)
			}
			p.Step = append(p.Step, backend.Compute{Name: "test", Dst: dst, Formula: f, Inputs: tensors, Share: share})
		}
		add(x, 0, "length = sqrt(sum(i, x[i]^2)); x[row]/length + mean[row]*w[row] - x")
		add(picks, 0, "odd[row]")
		add(y, 3, "u = rand(); if(u < 0.5, u*picks[2], y[row]) + randn()")
		add(picks, 0, "mod(individual + t, count)")
		add(y, 0, "if(row > 1, g[row-1], log(h)) + j*k - l/m[w]")
		add(p.Tensor(backend.Float64, 2, width), 0, "rand()")
		p.Step = append(p.Step, backend.Swap{A: x, B: y})
		c := verify.Case{Name: fmt.Sprint("width ", width), Program: p, Runs: 5, Generations: 3, Inputs: map[backend.Tensor]func(int) float64{
			x: drawn(1, (*rand.Rand).NormFloat64), y: drawn(2, (*rand.Rand).Float64), mean: drawn(3, (*rand.Rand).NormFloat64),
			odd:   drawn(4, among(math.NaN(), math.Inf(1), math.Inf(-1), -1, 0.5, 7.9, 1<<31, 1<<32-0.5, 1<<32)),
			count: func(i int) float64 { return float64(i + 2) }, p.RunState.Run: func(i int) float64 { return float64(i) },
			p.RunState.Stop: func(i int) float64 { return float64(i % 2) },
		}}
		if err := c.Compare(d); err != nil {
			t.Error(err)
		}
	}
}
