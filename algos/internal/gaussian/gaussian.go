// Package gaussian holds the methods that move one normal distribution: cma, sep-cma and snes.
// They share their start, bounds, stopping rules and restarts. Names and equation numbers are
// those of Hansen, The CMA Evolution Strategy: A Tutorial (2016).
//
// It imports algorithm, backend, lane and param.
package gaussian

import (
	"slices"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
	"github.com/esgpu/esgpu/internal/param"
)

type (
	tensor = backend.Tensor
	names  = algorithm.Names
)

const (
	// initialShare is the initial standard deviation of a coordinate, as a share of its range.
	initialShare = 0.3
	// defaultBudget counts evaluations, since restarts make generations ever larger.
	defaultBudget = 100_000
)

var sharedParams = slices.Concat([]param.Param{
	param.Whole(algorithm.PopulationGroup, "population", "λ, the points in each generation; auto is 4 + ⌊3 ln n⌋", 0, 2, backend.MaxWidth).
		OrByDefault(param.Auto),
	param.Number("Mutation", "sigma", "first standard deviation of every coordinate; auto is 0.3 of its range", 0, backend.MinSigma, backend.MaxSigma).
		OrByDefault(param.Auto),
}, stoppingParams, []param.Param{algorithm.Restarts, algorithm.BoundaryParam("clip"), algorithm.MeanTarget})

// search is what the methods share. They measure each coordinate in its own scale, so their
// distribution starts as N(m, I).
type search struct {
	*algorithm.Builder
	lambda    int
	offspring algorithm.Population
	// These have a value per run and coordinate, in the problem's units: the mean, the initial
	// standard deviation, and the present one.
	m, scale, sd tensor
	// z holds the standard normal draws. work has its shape, and keeps nothing for long.
	z, work tensor
	// wByRank holds λ times the weight of each rank, so that a Mean is a weighted sum. w holds each individual's.
	wByRank, w tensor
}

func newSearch(b *algorithm.Builder) *search {
	n := b.Dim
	lambda := b.Restarted(b.Count("population", 4+int(3*lane.Log(float64(n))))) // Eq. 48
	b.FirstEvaluations, b.StepEvaluations = lambda, lambda
	s := &search{
		Builder: b, lambda: lambda, offspring: b.Population(0, 0, lambda),
		m: b.PerRun(n), scale: b.PerRun(n), sd: b.PerRun(n),
		z: b.Floats(n, lambda), work: b.Floats(n, lambda), wByRank: b.Floats(1, lambda), w: b.Floats(1, lambda),
	}
	if b.Stage > 0 && b.Boxed() {
		b.Do(backend.InitUniform{X: s.m})
	} else {
		b.Initialise(s.m)
	}
	b.Origin = b.Copy(b.PerRun(n), s.m)
	b.Set("scale", s.scale, "min(if(sigma > 0, sigma, share*extent[row]), upper[row] - lower[row])",
		s.withLimits(names{"sigma": b.InputOr("sigma", 0), "share": initialShare, "extent": s.Extents()}))
	return s
}

// generations writes the first generation and the later ones, which are alike. Each
// sets sd, calls evaluateAndRank and adapts the distribution.
func (s *search) generations(generation func()) {
	for range 2 {
		generation()
		s.testConvergence()
		if s.Recording() {
			s.LogStepSize(s.sd)
		}
		s.Record(s.offspring, s.offspring, s.lambda)
		s.Later()
	}
}

// evaluateAndRank evaluates the points x = m + σy (Eq. 40), and gives each the weight of its rank. σ has a row for each coordinate.
func (s *search) evaluateAndRank(sigma, y tensor) {
	x := s.Set("x", s.work, "m[row] + sigma[row]*y[row]", names{"m": s.m, "sigma": sigma, "y": y})
	s.Set("repair", s.offspring.X, "min(max("+repairs[s.Boundary]+", lower[row]), upper[row])", s.withLimits(names{"x": x}))
	s.Evaluate(s.offspring)
	key := s.offspring.Cost
	if s.Boundary != backend.Unbounded {
		key = s.penalised(x)
	}
	// Sorting the order gives its inverse.
	order, ranks := s.Picks(s.lambda), s.Picks(s.lambda)
	s.Do(backend.Truncate{Cost: key, Picks: order})
	s.Do(
		backend.Truncate{Cost: s.Copy(s.w, order), Picks: ranks},
		backend.Gather{Dst: s.w, Src: s.wByRank, Picks: ranks},
	)
}

// weightedZ returns ⟨z⟩w, the weighted sum of the draws, in which no weight is below least.
func (s *search) weightedZ(least float64) tensor {
	s.Set("wz", s.work, "max(w, least)*z[row]", names{"w": s.w, "least": least, "z": s.z})
	return s.Reduce("zw", s.work, backend.Mean)
}

// weightedZSquared returns the weighted sum of the squared draws.
func (s *search) weightedZSquared(w tensor) tensor {
	s.Set("wzz", s.work, "w*z[row]^2", names{"w": w, "z": s.z})
	return s.Reduce("zzw", s.work, backend.Mean)
}

// updateMean is m ← m + σ⟨y⟩w (Eq. 42).
func (s *search) updateMean(sigma, yw tensor) {
	s.Set("m", s.m, "min(max(m[row] + sigma[row]*yw[row], -far), far)", names{"m": s.m, "sigma": sigma, "yw": yw, "far": backend.MaxCoordinate})
}

// logRank returns ln(pivot) - ln(rank), for ranks from 1.
func logRank(pivot float64, rank int) float64 { return lane.Log(pivot) - lane.Log(float64(rank)) }
