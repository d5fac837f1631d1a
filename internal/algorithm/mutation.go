package algorithm

import (
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/param"
)

// The kinds of mutation.
const (
	Gaussian = "gaussian"
	Cauchy   = "cauchy"
	Mixed    = "mixed"
	Uniform  = "uniform"
)

// CauchyScale is declared by the algorithms that call Breed.
var CauchyScale = param.Number("Mutation", "cauchy-scale", "t, the scale of Cauchy noise", 1, backend.MinCauchyScale, backend.MaxCauchyScale).
	When(param.With("mutation", Cauchy, Mixed))

// SigmaCeiling bounds step sizes that adapt.
var SigmaCeiling = param.Number("Mutation", "sigma-ceiling", "greatest step size after adaptation", backend.MaxSigma, backend.MinSigma, backend.MaxSigma)

// ChildrenEach returns the evaluations that one child takes.
func (b *Builder) ChildrenEach() int {
	if b.Word("mutation") == Mixed {
		return 2
	}
	return 1
}

// Breed makes and evaluates the children, given the operation that mutates a
// population. Mixed mutation makes each child twice, and keeps the better.
func (b *Builder) Breed(children Population, mutate func(dst Population, cauchyScale backend.Tensor) backend.Op) {
	children.Age = backend.Tensor{} // both are newborn
	switch b.Word("mutation") {
	case Cauchy:
		b.Do(mutate(children, b.Input(CauchyScale.Name)))
		b.Evaluate(children)
	case Mixed:
		// The twins go first, since the children may be bred in place.
		twins := b.TwinOf(TwinStream, children)
		b.Do(mutate(twins, b.Input(CauchyScale.Name)), mutate(children, backend.Tensor{}))
		b.Evaluate(twins)
		b.Evaluate(children)
		b.Replace(children, twins, false)
	default:
		b.Do(mutate(children, backend.Tensor{}))
		b.Evaluate(children)
	}
}
