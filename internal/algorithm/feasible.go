package algorithm

import (
	"github.com/esgpu/esgpu/internal/backend"
)

// With constraints, a cost of Ceiling or more stands for a violation. Ranking need not know
// that, but whatever computes with costs takes them through one of these.

// Feasible returns costs in which an infeasible point has none.
func (b *Builder) Feasible(cost backend.Tensor) backend.Tensor {
	if b.Ceiling == 0 {
		return cost
	}
	return b.Derive("feasible", cost.Width, "if(cost < ceiling, cost, inf)", Names{"cost": cost, "ceiling": b.Ceiling})
}

// Graded returns costs for a roulette. Beside a violation's cost all values would look alike, so infeasible
// points get no fitness. If there are no others, it is the least cost over their own, from 0 to 1.
func (b *Builder) Graded(cost backend.Tensor) backend.Tensor {
	if b.Ceiling == 0 {
		return cost
	}
	return b.Derive("graded", cost.Width, "if(cost < ceiling, cost, if(best < ceiling or cost == inf, inf, -best/cost))",
		Names{"cost": cost, "ceiling": b.Ceiling, "best": b.Reduce("best", cost, backend.Lowest)})
}
