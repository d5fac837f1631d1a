package gaussian

import (
	"math"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/lane"
	"github.com/esgpu/esgpu/internal/param"
)

// cma is what cma and sep-cma share: the weights, the two evolution paths and the step size.
type cma struct {
	*search
	constants
	sigma, ps, pc tensor
}

// newCMA multiplies the covariance's two learning rates by rateFactor.
func newCMA(b *algorithm.Builder, rateFactor float64) *cma {
	s := newSearch(b)
	pivot := float64(s.lambda+1) / 2
	if parents, first := b.Count("parents", 0), firstPopulation(b); parents > first {
		b.Refuse("parents", "%d is more than the population, %d", parents, first)
	} else if parents > 0 {
		pivot = float64(max(1, parents*s.lambda/first)) + 0.5 // it grows with the population
	}
	c := &cma{s, newConstants(b.Dim, s.lambda, pivot, rateFactor, b.Word("active") == param.On), b.PerRun(1), b.PerRun(b.Dim), b.PerRun(b.Dim)}
	b.Set("one", c.sigma, "1", nil)
	b.Set("weights", s.wByRank, "w = log(pivot) - log(individual + 1); lambda*w*if(w > 0, positive, negative)", // Eq. 49 and 53
		names{"lambda": s.lambda, "pivot": pivot, "positive": c.positive, "negative": c.negative})
	return c
}

// cumulate is p ← (1 - c)p + h·√(c(2 - c)μeff)·v, the form of Eq. 43 and 45. h is 1, or a tensor.
func (c *cma) cumulate(name string, p tensor, rate float64, h any, v tensor) {
	c.Set(name, p, "(1 - c)*p[row] + gain*h*v[row]", names{"c": rate, "p": p, "gain": math.Sqrt(rate * (2 - rate) * c.mueff), "h": h, "v": v})
}

// updateSigma is cumulative step-size adaptation, given C^(-1/2)⟨y⟩w. It returns ‖pσ‖/E‖N(0, I)‖.
func (c *cma) updateSigma(whitened tensor) (psLength tensor) {
	c.cumulate("ps", c.ps, c.cs, 1, whitened) // Eq. 43
	psLength = c.Derive("ps_length", 1, "sqrt(sum(i, ps[i]^2))/chiN", names{"ps": c.ps, "chiN": c.chiN})
	c.Set("sigma", c.sigma, "min(max(sigma*exp(rate*(length - 1)), 1e-100), 1e100)", // Eq. 44
		names{"sigma": c.sigma, "rate": c.cs / c.damps, "length": psLength})
	return psLength
}

// updatePc is Eq. 45. It returns hσ, which is 0 while σ grows fast, and then stalls the path.
func (c *cma) updatePc(psLength, yw tensor) (hsig tensor) {
	hsig = c.Derive("hsig", 1, "length < (1.4 + 2/(n + 1))*sqrt(1 - (1 - cs)^(2*(t + 1)))", names{"length": psLength, "cs": c.cs})
	c.cumulate("pc", c.pc, c.cc, hsig, yw)
	return hsig
}

// decayOfC returns the factor on the old C in Eq. 47: 1 + c₁δ(hσ) - c₁ - cμΣw.
func (c *cma) decayOfC(hsig tensor) tensor {
	return c.Derive("decay", 1, "if(hsig, decay, decay + c1*cc*(2 - cc))",
		names{"hsig": hsig, "decay": max(0, lane.SubMul(c.cmu, c.sumOfWeights, 1-c.c1)), "c1": c.c1, "cc": c.cc})
}

// rankMuWeights returns λw° (Eq. 46), times a factor. A negative weight acts as if its step had the Mahalanobis length √n.
func (c *cma) rankMuWeights(factor float64) tensor {
	return c.Derive("rank_mu_weights", c.lambda, "cmu*w*if(w < 0, n/max(sum(i, z[i]^2), 1e-100), 1)", names{"cmu": factor, "w": c.w, "z": c.z})
}
