package es

import (
	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
)

const oneFifth = "one-fifth"

func (s *strategy) usesOneFifthRule() bool {
	return s.parents.Sigma.Present() && s.Word("adaptation") == oneFifth
}

func (s *strategy) successWindow() int { return s.Count("success-window", max(s.Dim, 5)) }

// countSuccesses counts the children that are better than their first parent, since the rule was last used.
func (s *strategy) countSuccesses(picks backend.Tensor) {
	if !s.usesOneFifthRule() {
		return
	}
	before := s.parents.Cost
	if picks.Present() {
		before = s.Like(s.children.Cost)
		s.Do(backend.Gather{Dst: before, Src: s.parents.Cost, Picks: picks})
	}
	better := s.Derive("lower", s.lambda, "a < b", algorithm.Names{"a": s.children.Cost, "b": before})
	s.Derive("successes", 1, "if(mod(t - 1, window) == 0, 0, sofar) + round(share*children)", algorithm.Names{
		"sofar": s.Kept("successes", 1, 1), "share": s.Reduce("success rate", better, backend.Mean),
		"window": s.successWindow(), "children": s.lambda,
	})
}

// followOneFifthRule lengthens the steps if more than a fifth of the children succeeded, and shortens them if fewer did.
func (s *strategy) followOneFifthRule() {
	if !s.usesOneFifthRule() {
		return
	}
	change := s.Derive("one_fifth", 1, `surplus = 5*successes - window*children
		if(mod(t, window) != 0 or surplus == 0, 1, if(surplus > 0, 1/factor, factor))`,
		algorithm.Names{"successes": s.Kept("successes", 1, 1), "factor": s.Input("success-factor"), "window": s.successWindow(), "children": s.lambda})
	s.Set("scale_step_sizes", s.parents.Sigma, "min(max(sigma[row]*change, least), most)",
		algorithm.Names{"sigma": s.parents.Sigma, "change": change, "least": s.floor(), "most": s.Input(algorithm.SigmaCeiling.Name)})
}
