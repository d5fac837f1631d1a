package soft

import (
	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/param"
)

var (
	growing = param.Without("growth", "1")

	svaParams = []param.Param{
		param.Number("Soft selection", "growth", "α, the factor on σ in each trapped generation (SVA); 1 is none", 1, 1, 1000),
		algorithm.SigmaCeiling.When(growing),
	}
)

func (s *softSelection) grows() bool { return !s.Always("growth", param.Value{Number: 1}) }

// adaptVariance is SVA: σ grows while the population is trapped, and otherwise is the first one.
func (s *softSelection) adaptVariance() {
	if s.grows() {
		s.sigma = s.Derive("grown_sigma", 1, "if(trapped, min(sigma*growth, max(ceiling, first)), first)", algorithm.Names{
			"trapped": s.trapped, "sigma": s.sigma, "first": s.Input("sigma"), "growth": s.Input("growth"), "ceiling": s.Input(algorithm.SigmaCeiling.Name),
		})
	}
}
