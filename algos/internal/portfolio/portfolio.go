// Package portfolio has what puts several methods into one run: the algorithm portfolio, and polishing.
// It imports algorithm, param and the families that it draws on.
package portfolio

import (
	"cmp"
	"math"
	"slices"

	"github.com/esgpu/esgpu/algos/internal/de"
	"github.com/esgpu/esgpu/algos/internal/descent"
	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/param"
)

// Portfolio shares a run among four methods, leg by leg. The one that holds the record gets more.
var Portfolio = &algorithm.Algorithm{
	Name: "portfolio", About: "shares one run's budget among CMA-ES, differential evolution and quasi-Newton descents", Method: "portfolio",
	Params:      []param.Param{algorithm.BoundaryParam(algorithm.Smooth)},
	Evaluations: algorithm.DefaultBudget, Write: write,
}

// A method's next leg is due when its share of the run, that leg included, is least for its weight.
type method struct {
	kind           algorithm.Kind
	weight, length float64
}

// The positions of the methods.
const (
	gaussianMethod = iota
	hoppingMethod
	axialMethod
	shadeMethod
	methodCount
)

// methods returns them for a run in which each evaluation takes so much of a share. docs/portfolio.md says what each is good for.
func methods(b *algorithm.Builder, perEvaluation float64) [methodCount]method {
	const usualBudget = 10_000 // for each variable
	n := float64(b.Dim)
	// tight is above 1 if the budget is less than usual. Descents then gain on the methods that need large populations.
	tight := cmp.Or(usualBudget*n*perEvaluation, 1)
	all := [...]method{
		{algorithm.Large, 5, 0},
		{algorithm.Hopping, 1.5 * min(max(tight*tight, 1), 20), 0.04},
		{algorithm.Axial, 8, min(0.2*tight, 0.25)},
		{algorithm.Shade, 2 * max(100/(n*n), 0.3), min(0.4*tight, 0.17)},
	}
	if !descent.Suits(b) {
		all[hoppingMethod].weight, all[shadeMethod].weight = 0, max(all[shadeMethod].weight, 3)
	}
	return all
}

const (
	// firstShare bounds the first leg, and closingShare is kept for a local search from the best point.
	firstShare, closingShare = 0.3, 0.02
	// favour multiplies the weight of the method that holds the record.
	favour = 3
)

// After the share that each method has spent, a run's ledger has these.
const (
	holder = methodCount + iota
	record
	gaussianLegs
)

func write(b *algorithm.Builder) {
	b.KeepsCourse = true
	// By default each method keeps its own rule for the box.
	with := func(values param.Values) param.Values {
		if rule := b.Value(algorithm.Boundary); rule.Word != algorithm.Smooth {
			values[algorithm.Boundary] = rule
		}
		return values
	}
	switch number := func(v float64) param.Value { return param.Value{Number: v} }; b.Stage.Kind {
	case algorithm.Hopping:
		b.Host(descent.BFGS, nil)
	case algorithm.Shade:
		b.Host(de.JSO, with(param.Values{"population": number(min(max(10*float64(b.Dim), 30), 400))}))
	case algorithm.Axial:
		// With CR at 0, each trial changes one coordinate.
		b.Host(de.LSHADE, with(param.Values{
			"population": number(38), "final-population": number(34), "crossover-rate": number(0), "differential-weight": number(0.9),
			"best-share": number(0.2), "archive-rate": number(1),
		}))
	default:
		hostGaussian(b, with(param.Values{}))
	}
	if shrink := b.Next; b.Stage.Kind == algorithm.Axial {
		// On a separable problem it soon leads, and on another it never will.
		b.Next = func(h *algorithm.Handover) (algorithm.Stage, bool) {
			if (h.Spent-h.From)/(h.To-h.From) > 0.3 && !beatsRecord(h) {
				h.Ledger[axialMethod]++ // as if it had had a whole run
				return algorithm.Stage{}, false
			}
			return shrink(h)
		}
	}
	if b.Stage == (algorithm.Stage{}) {
		b.To, b.Until = firstShare*b.Horizon, firstShare*b.Horizon
	}
	if b.Stage.Kind != algorithm.Local {
		b.Then(func(h *algorithm.Handover) (algorithm.Stage, bool) { return nextLeg(b, h), true })
	}
}

// beatsRecord does not count sharpening the last digits of another's optimum.
func beatsRecord(h *algorithm.Handover) bool {
	return h.Ledger[record]-h.BestCost > 1e-7*math.Abs(h.BestCost)
}

func nextLeg(b *algorithm.Builder, h *algorithm.Handover) algorithm.Stage {
	ledger, all := &h.Ledger, methods(b, h.PerEvaluation)
	last := max(0, slices.IndexFunc(all[:], func(m method) bool { return m.kind == b.Stage.Kind }))
	if ledger[last] += h.Spent - h.From; b.Stage.Leg == 0 || beatsRecord(h) {
		ledger[holder], ledger[record] = float64(last), h.BestCost
	}
	// CMA-ES goes on until it converges, which takes about as long as all its legs before.
	all[gaussianMethod].length = ledger[gaussianMethod]
	all[int(ledger[holder])].weight *= favour
	m, due := all[gaussianMethod], math.Inf(1)
	for i, other := range all {
		if at := (ledger[i] + float64(other.length)) / other.weight; at < due {
			m, due = other, at
		}
	}
	next, end := algorithm.Stage{Leg: b.Stage.Leg + 1, Kind: m.kind}, b.Horizon*(1-closingShare)
	h.From, h.To = h.Spent, min(end, h.Spent+float64(m.length))
	if m.kind == algorithm.Large {
		h.To = end
		// Under constraints, more tries serve better than larger ones.
		if ledger[gaussianLegs]++; b.Ceiling > 0 {
			next.Size = int(ledger[gaussianLegs]) / 4
		} else {
			next.Size = int(1.5 * ledger[gaussianLegs]) // nearly three times the last population
		}
	}
	if next.Leg >= algorithm.MaxLeg || end-h.Spent < closingShare/2 || !b.Affords(next, h) {
		next.Kind, next.Size, h.To = algorithm.Local, 0, b.Horizon
	}
	switch h.Until, h.Carry = h.To, nil; next.Kind {
	case algorithm.Shade:
		h.Until = h.From // its first generation says when it shrinks
	case algorithm.Large:
		h.Carry = []float64{h.BestCost}
	case algorithm.Hopping, algorithm.Local:
		carryBest(h, next)
	default:
	}
	return next
}
