package portfolio

import (
	"slices"

	"github.com/esgpu/esgpu/algos/internal/descent"
	"github.com/esgpu/esgpu/algos/internal/gaussian"
	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/param"
)

var polish = param.OneOf(algorithm.StopsGroup, "polish", "whether the last tenth of the limits goes to a local search from the run's best point", param.Off, param.On)

// searchShare is what polishing leaves to the algorithm.
const searchShare = 0.9

// Polishable returns the algorithm with the parameter polish. That is a quasi-Newton search where one suits, and then
// CMA-ES with a small step, which also copes with kinks, constraints and whole numbers.
func Polishable(a *algorithm.Algorithm) *algorithm.Algorithm {
	return a.Extended([]param.Param{polish}, func(b *algorithm.Builder, own func(*algorithm.Builder)) {
		if b.Word(polish.Name) != param.On {
			own(b)
			return
		}
		b.Horizon, b.To, b.Until, b.KeepsCourse = searchShare, searchShare, searchShare, true
		next := algorithm.Stage{Leg: algorithm.LastLeg, Kind: algorithm.Local}
		switch b.Stage.Leg {
		case algorithm.LastLeg:
			hostGaussian(b, nil)
			return
		case algorithm.LastLeg - 1:
			b.Host(descent.BFGS, nil)
		default:
			if own(b); descent.Suits(b) {
				next = algorithm.Stage{Leg: algorithm.LastLeg - 1, Kind: algorithm.Descent}
			}
		}
		b.Then(func(h *algorithm.Handover) (algorithm.Stage, bool) {
			h.Until = 1
			carryBest(h, next)
			return next, true
		})
	})
}

// maxFullDim is the dimension above which a full covariance matrix learns too slowly to be of use here.
const maxFullDim = 200

// hostGaussian has CMA-ES write a stage.
func hostGaussian(b *algorithm.Builder, values param.Values) {
	if b.Dim > maxFullDim {
		b.Host(gaussian.SepCMA, values)
	} else {
		b.Host(gaussian.CMA, values)
	}
}

// carryBest hands a stage the run's best point, and its cost if the stage is a descent.
func carryBest(h *algorithm.Handover, to algorithm.Stage) {
	if h.Carry = slices.Clone(h.Best); to.Kind != algorithm.Local {
		h.Carry = append(h.Carry, h.BestCost)
	}
}
