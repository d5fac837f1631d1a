package verify

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/esgpu/esgpu/algos"
	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/problem"
	"github.com/esgpu/esgpu/problem/formula"
)

// everyOperation uses each function of the language, noise, a table and a jump.
// It is NaN where x1 is below -1.5.
const everyOperation = `w = [3, 1, 4]
a = sin(x1) + cos(x2) + tan(x3) + sin(pi*x1) + cos(pi*x2) + sinh(x1) + cosh(x2) + tanh(x3) + atan(x1)
b = asin(x1/2) + acos(x2/2) + exp(-x3) + log(abs(x1)) + log2(abs(x2)) + log10(abs(x3)) + abs(x1)^x2
c = sign(x1) + floor(x2) + ceil(x3) + round(x1) + mod(x1, x2) + min(x1, x2) + max(x2, x3)
d = if(x1 < x2, x1 <= x3, x1 == x2) + (x2 != x3) + sum(i, if(i < n, w[i]*(x[i+1] - i)^2, t))
a + b + c + d + rand() + randn() + sqrt(x1 + 1.5)`

// A trial is an algorithm on a problem.
type trial struct {
	algorithm *algos.Algorithm
	// function is nil for everyOperation.
	function *problem.Function
	dim      int // 0 for the function's own
	start    bool
	// size caps every whole-number parameter; the largest is set to it.
	size  int
	words algos.Values
}

func quickTrials() (trials []trial) {
	for _, a := range algos.All() {
		trials = append(trials, trial{algorithm: a, size: 7, start: true}, trial{algorithm: a, size: 260, function: problem.Functions()[0], dim: 3})
	}
	return trials
}

func allTrials() []trial {
	trials := quickTrials()
	for _, a := range algos.All() {
		for _, f := range problem.Functions() {
			trials = append(trials, trial{algorithm: a, function: f, size: 33})
		}
		for _, size := range []int{1, 2, 20, 256, 257, 600} {
			trials = append(trials, trial{algorithm: a, size: size})
		}
		for dim := 1; dim <= 7; dim++ {
			trials = append(trials, trial{algorithm: a, function: problem.Functions()[0], dim: dim, size: 7})
		}
		for _, p := range a.Params {
			for _, word := range p.Choices {
				trials = append(trials, trial{algorithm: a, size: 33, words: algos.Values{p.Name: {Word: word}}})
			}
		}
	}
	return trials
}

func (t trial) problem() (p backend.Problem, name string, err error) {
	if f := t.function; f != nil {
		dim := f.Dim
		if t.dim > 0 {
			dim = t.dim
		}
		name, p.Maximize = fmt.Sprintf("%s in dimension %d", f.Name, dim), f.Maximize
		p.Lower, p.Upper = f.Box(dim)
		p.Objective, err = f.Compile(dim)
		return p, name, err
	}
	parsed, err := formula.Parse(everyOperation)
	if err != nil {
		return p, "", err
	}
	p.Lower, p.Upper = []float64{-2, -1, 0.5}, []float64{2, 1, 0.6}
	if t.start {
		p.Start = []float64{1, 0.25, 0.5}
	}
	p.Objective, err = parsed.Compile(3)
	return p, "a formula", err
}

func (t trial) values() algos.Values {
	values, largest := algos.Values{}, 0.0
	for _, p := range t.algorithm.Params {
		if values[p.Name] = p.Default; p.Kind == algos.Count {
			largest = max(largest, p.Default.Number)
		}
	}
	for _, p := range t.algorithm.Params {
		if p.Kind == algos.Count {
			values[p.Name] = algos.Value{Number: math.Ceil(p.Default.Number / largest * float64(t.size))}
		}
	}
	maps.Copy(values, t.words)
	return values
}

// build gives each run its own settings, and has some stop early for each reason.
func (t trial) build() (*Case, error) {
	const seed, generations = 0xfedcba9876543210, 4
	problem, name, err := t.problem()
	if err != nil {
		return nil, err
	}
	in, err := t.algorithm.Build(algos.Request{Problem: problem, Seed: seed, Values: t.values()})
	if err != nil {
		return nil, err
	}
	name = fmt.Sprintf("%s of size %d on %s", t.algorithm.Name, t.size, name)
	for _, param := range slices.Sorted(maps.Keys(t.words)) {
		name += fmt.Sprintf(" with --%s %v", param, t.words[param])
	}
	except := func(run int, special, usual float64) func(int) float64 {
		return func(i int) float64 {
			if i == run {
				return special
			}
			return usual
		}
	}
	ledger := in.Program.Ledger
	c := &Case{Name: name, Program: in.Program, Runs: 6, Generations: generations, Inputs: map[backend.Tensor]func(int) float64{
		ledger.Run:            func(i int) float64 { return float64(backend.MaxRun - 37*int64(i)) },
		ledger.MaxGenerations: except(1, 1, generations),
		ledger.MaxEvaluations: except(2, float64(in.FirstEvaluations+3*in.StepEvaluations), backend.MaxEvaluations),
		ledger.Target:         except(4, math.MaxFloat64, math.Inf(-1)),
	}}
	for _, p := range t.algorithm.Params {
		if input, ok := in.Inputs[p.Name]; ok {
			c.Inputs[input.Tensor] = func(i int) float64 { return input.Of(algos.Value{Number: p.Default.Number * float64(i+1)}) }
		}
	}
	return c, nil
}
