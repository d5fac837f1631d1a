package engine

import (
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

// A simulator gives outputs, and the problem file's formulas make a value and constraints of them. The
// devices see only the cost, so a run keeps the outputs of its best point on the host.

// simulated is a run's best point so far, followed by its outputs.
type simulated struct {
	cost  float64
	point []float64
}

// judge turns the outputs of some points into their values, and keeps their terms.
func (b *blackBoxBatch) judge(points *backend.Points) {
	p := b.job.problem
	b.terms = b.terms[:0]
	for i := range points.Values {
		point := slices.Concat(points.At(i), points.OutputsAt(i))
		b.terms = append(b.terms, p.Named.Judge(point))
		if points.Values[i] = b.terms[i][0]; b.skipped[i] {
			points.Values[i] = math.NaN()
		}
		r, cost := b.runOf(points, i), lane.Cost(points.Values[i], p.Sign())
		if b.job.stage != assessmentStage && (r.simulated.point == nil || cost < r.simulated.cost) {
			r.simulated = simulated{cost, point}
		}
	}
}

// takeSimulated makes that point the run's result.
func (j *job) takeSimulated(r *run) {
	dim, point := j.problem.Dim(), slices.Clone(r.simulated.point)
	r.Best, r.X, r.Outputs, r.Violation = j.problem.Value(r.simulated.cost), point[:dim:dim], point[dim:], j.problem.Named.Violation(point)
}
