package algos

import "github.com/esgpu/esgpu/backend"

// Evolutionary search with soft selection, as Obuchowicz describes it. The
// shifted fitness is his Eq. 32.
var esss = &Algorithm{
	Name:  "esss",
	About: "evolutionary search with soft selection: roulette, Gaussian steps of a fixed size",
	Params: []Param{
		size("population", "individuals in each generation", 20),
		{
			Name: "fitness", Help: "roulette weight: the value above the generation's worst, or the value itself",
			Kind: Choice, Default: Value{Word: "shifted"}, Choices: []string{"shifted", "raw"},
		},
		boundary(None), sigma(0.05),
	},
	build: buildSoftSelection,
}

func buildSoftSelection(in *builder) {
	p := in.Program
	population, step := in.count("population", 0), in.input("sigma")
	var (
		origin = p.Tensor(backend.Float64, p.Dim(), 1)
		x      = p.Tensor(backend.Float64, p.Dim(), population)
		next   = p.Tensor(backend.Float64, p.Dim(), population)
		cost   = p.Tensor(backend.Float64, 1, population)
		picks  = p.Tensor(backend.Uint32, 1, population)
	)
	in.FirstEvaluations, in.StepEvaluations = population, population
	in.initial(origin)
	in.do([]backend.Op{
		// The picks are still zero, so everyone descends from the origin.
		backend.Mutate{X: x, Parents: origin, Picks: picks, Sigma: step},
		backend.Evaluate{X: x, Cost: cost},
		backend.Record{X: x, Cost: cost, Spent: population, Next: population},
	}...)
	p.Step = []backend.Op{
		backend.Roulette{Cost: cost, Picks: picks, Shifted: in.word("fitness") == "shifted"},
		backend.Mutate{X: next, Parents: x, Picks: picks, Sigma: step},
		backend.Swap{A: x, B: next},
		backend.Evaluate{X: x, Cost: cost},
		backend.Record{X: x, Cost: cost, Spent: population, Next: population},
	}
}
