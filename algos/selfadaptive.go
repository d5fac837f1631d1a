package algos

import (
	"fmt"
	"math"

	"github.com/esgpu/esgpu/backend"
)

// The (μ,λ) strategies of Yao and Liu, Fast Evolution Strategies (1997).
var (
	ces = selfAdaptive("ces", "classical (μ,λ) evolution strategy: Gaussian steps, self-adapted per coordinate", false)
	fes = selfAdaptive("fes", "fast (μ,λ) evolution strategy: Cauchy steps, self-adapted per coordinate", true)
)

// The paper names no floor, yet the strategies stall without one. This default
// is fitted to its result for FES on the sphere.
var sigmaFloor = Param{
	Name: "sigma-floor", Help: "least step size after adaptation", Kind: Real, PerRun: true,
	Default: Value{Number: 2.5e-4}, Max: backend.MaxSigma,
}

func selfAdaptive(name, about string, cauchy bool) *Algorithm {
	return &Algorithm{
		Name: name, About: about,
		Params: []Param{
			size("parents", "μ, the survivors of each generation", 30),
			size("offspring", "λ, the children in each generation", 200),
			boundary(Redraw), sigma(3), sigmaFloor,
		},
		build: func(b *builder) {
			b.err = buildSelfAdaptive(b, b.count("parents", 0), b.count("offspring", 0), cauchy)
		},
	}
}

func buildSelfAdaptive(in *builder, parents, offspring int, cauchy bool) error {
	if parents > offspring {
		return &ConflictError{"parents", fmt.Sprintf(
			"%d parents are more than the %d offspring that comma selection picks them from", parents, offspring)}
	}
	p := in.Program
	dim := p.Dim()
	var (
		parentX     = p.Tensor(backend.Float64, dim, parents)
		parentSigma = p.Tensor(backend.Float64, dim, parents)
		parentCost  = p.Tensor(backend.Float64, 1, parents)
		survivors   = p.Tensor(backend.Uint32, 1, parents)
		childX      = p.Tensor(backend.Float64, dim, offspring)
		childSigma  = p.Tensor(backend.Float64, dim, offspring)
		childCost   = p.Tensor(backend.Float64, 1, offspring)
		picks       = p.Tensor(backend.Uint32, 1, offspring)
	)
	in.FirstEvaluations, in.StepEvaluations = parents, offspring
	in.initial(parentX)
	in.do([]backend.Op{
		backend.Fill{Dst: parentSigma, Value: in.input("sigma")},
		backend.Evaluate{X: parentX, Cost: parentCost},
		backend.Record{X: parentX, Cost: parentCost, Spent: parents, Next: offspring},
	}...)
	p.Step = []backend.Op{
		backend.Choose{Picks: picks, Among: parents},
		backend.SelfAdapt{
			X: childX, Sigma: childSigma, ParentX: parentX, ParentSigma: parentSigma,
			Picks: picks, Floor: in.inputOf(sigmaFloor.Name, func(v Value) float64 { return max(v.Number, backend.MinSigma) }), Cauchy: cauchy,
			// A square root is correctly rounded, and so the same on every platform.
			TauShared: float32(1 / math.Sqrt(2*float64(dim))),
			TauOwn:    float32(1 / math.Sqrt(2*math.Sqrt(float64(dim)))),
		},
		backend.Evaluate{X: childX, Cost: childCost},
		backend.Record{X: childX, Cost: childCost, Spent: offspring, Next: offspring},
		backend.Truncate{Cost: childCost, Picks: survivors},
		backend.Gather{Dst: parentX, Src: childX, Picks: survivors},
		backend.Gather{Dst: parentSigma, Src: childSigma, Picks: survivors},
	}
	return nil
}
