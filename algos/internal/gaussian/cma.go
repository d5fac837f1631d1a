package gaussian

import (
	"slices"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/param"
)

// maxCMADim bounds the n² numbers of a covariance matrix, and the n³ work of decomposing it.
const maxCMADim = 1000

// CMA is the (μ/μw, λ)-CMA-ES of the tutorial's Figure 6.
var CMA = &algorithm.Algorithm{
	Name: "cma", About: "CMA-ES: adapts the full covariance matrix of a normal distribution",
	Method: "covariance matrix adaptation",
	Params: slices.Concat(sharedParams, []param.Param{
		param.OneOf("Mutation", "active", "whether the worse half of a generation shrinks the covariance", param.On, param.Off),
	}),
	Evaluations: defaultBudget, Write: writeCMA,
}

func writeCMA(b *algorithm.Builder) {
	n := b.Dim
	if n > maxCMADim {
		b.Refuse("dim", "cma works in at most %d dimensions, not %d; --algorithm sep-cma has no such limit", maxCMADim, n)
		return
	}
	c := newCMA(b, 1)
	// C = B·D²·Bᵀ, of which only the upper triangle is kept. sigmas is σ in the units of each coordinate.
	C, B, D := b.PerRun(n*n), b.PerRun(n*n), b.PerRun(n)
	sigmas, y := b.PerRun(n), b.Like(c.z)
	b.Set("identity", C, "mod(row - 1, n + 1) == 0", nil)
	timesB := func(dst, v tensor) tensor {
		b.Do(backend.Transform{Dst: dst, Matrix: B, Src: v})
		return dst
	}
	timesD := func(dst, v tensor) tensor { return b.Set("Dv", dst, "D[row]*v[row]", names{"D": D, "v": v}) }

	c.generations(func() {
		b.Set("sigmas", sigmas, "min(sigma*scale[row], 1e300)", names{"sigma": c.sigma, "scale": c.scale})
		b.Set("sd", c.sd, "min(sigmas[row]*sqrt(abs(C[(row - 1)*n + row])), 1e300)", names{"sigmas": sigmas, "C": C})
		b.Periodically(c.eigenPeriod(), func() { c.eigendecompose(B, D, C, sigmas) })

		// Sample and rank.
		b.Do(backend.Sample{Dst: c.z}) // z ~ N(0, I), Eq. 38
		timesB(y, timesD(c.work, c.z)) // y = BDz, Eq. 39
		c.evaluateAndRank(sigmas, y)   // x = m + σy, Eq. 40

		// The mean.
		zw := c.weightedZ(0)
		yw := timesB(b.Kept("yw", n, 1), timesD(b.Kept("Dzw", n, 1), zw)) // ⟨y⟩w, Eq. 41
		c.updateMean(sigmas, yw)                                          // Eq. 42

		// The step size, from C^(-1/2)⟨y⟩w = B⟨z⟩w.
		psLength := c.updateSigma(timesB(b.Kept("Bzw", n, 1), zw)) // Eq. 43 and 44

		// The covariance.
		hsig := c.updatePc(psLength, yw) // Eq. 45
		b.Do(backend.RankUpdate{         // Eq. 47
			Matrix: C, Decay: c.decayOfC(hsig), Path: c.pc, PathRate: c.c1, Steps: y, Weights: c.rankMuWeights(),
		})
	})
}

// eigenPeriod returns the generations for which one decomposition serves. In
// few dimensions that is one, since stale negative weights could make the matrix indefinite.
func (c *cma) eigenPeriod() int {
	return max(1, min(c.Dim/3, int(1.5/(float64(c.Dim)*(c.c1+c.cmu)))))
}

// eigendecompose finds B and D, and applies the stopping rules ConditionCov and NoEffectAxis.
func (c *cma) eigendecompose(B, D, C, sigmas tensor) {
	n := c.Dim
	eigenvalues := c.Kept("eigenvalues", n, 1)
	c.Do(backend.Eigen{Values: eigenvalues, Vectors: B, Matrix: c.Copy(c.Kept("copy of C", n*n, 1), C)})
	// Jacobi's method resolves an eigenvalue down to the rounding of the entries along its own axis.
	least := c.Set("least_eigenvalues", c.Kept("least eigenvalues", n, 1), "1e-14*sum(i, B[(row - 1)*n + i]^2*C[(i - 1)*n + i])", names{"B": B, "C": C})
	c.Set("D", D, "sqrt(max(eigenvalues[row], least[row], 0))", names{"eigenvalues": eigenvalues, "least": least})
	c.Set("degenerate", c.degenerate(), `moves(k, i) = m[i] + 0.1*D[k]*B[(k - 1)*n + i]*sigmas[i] != m[i]
		max(k, eigenvalues[k] <= least[k]) or min(i, sigmas[i]) > 0 and not min(k, max(i, moves(k, i)))`,
		names{"eigenvalues": eigenvalues, "least": least, "m": c.m, "D": D, "B": B, "sigmas": sigmas})
}
