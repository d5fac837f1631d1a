package gaussian

import (
	"github.com/esgpu/esgpu/internal/backend"
)

// withLimits adds the interval that each coordinate is kept in.
func (s *search) withLimits(known names) names {
	lower, upper := make([]float64, s.Dim), make([]float64, s.Dim)
	for j := range lower {
		lower[j], upper[j] = s.Limits(j)
	}
	known["lower"], known["upper"] = lower, upper
	return known
}

// repairs holds, for each boundary rule, what is evaluated in place of a coordinate x.
var repairs = map[backend.Boundary]string{
	backend.Unbounded: "x[row]",
	backend.Clip:      "x[row]",
	backend.Redraw:    "if(x[row] < lower[row] or x[row] > upper[row], lower[row] + rand()*(upper[row] - lower[row]), x[row])",
	backend.Reflect: `if((x[row] < lower[row] or x[row] > upper[row]) and abs(x[row]) < 1e307,
		upper[row] - abs(mod(x[row] - lower[row], 2*(upper[row] - lower[row])) - (upper[row] - lower[row])), x[row])`,
}

// penalised returns the costs with a penalty for leaving the box. The distribution
// learns from the points as they were sampled, and only this keeps it near the box.
func (s *search) penalised(sampled tensor) tensor {
	cost, weight := s.offspring.Cost, 1/float64(s.Dim)
	if s.Boundary == backend.Redraw {
		weight = 1 // the value of a redrawn point is noise, which the penalty must outweigh
	}
	return s.Derive("penalised", s.lambda, `excess = sum(i, max(max(lower[i] - x[i], x[i] - upper[i])*(1/max(deviation[i], 1e-300)), 0)^2)*weight
		if(worst > best, cost + min(worst - best, 1e300)*excess, if(cost == best, excess, inf))`,
		s.withLimits(names{
			"x": sampled, "deviation": s.sd, "cost": cost, "weight": weight,
			"best": s.Reduce("best", cost, backend.Lowest), "worst": s.Reduce("worst", cost, backend.HighestFinite),
		}))
}
