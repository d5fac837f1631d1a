package plan

import (
	"iter"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/study"
)

// The plan is cut into slices of equal cost, which are dealt to the shards in
// turn. Several slices each even out what the estimate of cost misses, such as a
// costly function or an early stop. Long ones keep batches full.
const (
	maxSlicesPerShard = 16
	minSliceRuns      = 4096
	// minSliceCost is in units of the costliest run, which cannot be divided.
	minSliceCost = 32
	// selectionCost is what an individual costs besides its coordinates, in coordinates.
	selectionCost = 5
)

// Shards deals all the runs to n shards of about equal cost, numbered from 1. It
// yields them in plan order, and alike on every machine.
func (p *Plan) Shards(n int) iter.Seq2[int, study.Span] {
	var costs []float64
	for _, g := range p.Grids {
		for i := range g.Size() {
			_, evaluations := g.Budget(i)
			dim := float64(g.Problem.Dim())
			work := float64(evaluations * dim)
			costs = append(costs, work+selectionCost*work/dim)
		}
	}
	var total float64
	for s := range p.Spans(0) {
		total += float64(costs[s.Configuration] * float64(s.Count))
	}
	most := min(float64(p.TotalRuns)/minSliceRuns, total/slices.Max(costs)/minSliceCost)
	count := n * max(1, int(min(maxSlicesPerShard, most/float64(n))))
	return func(yield func(int, study.Span) bool) {
		slice, before := 0, 0.0
		for s := range p.Spans(0) {
			cost := costs[s.Configuration]
			for dealt := int64(0); ; slice++ {
				end := s.Count
				if slice < count-1 {
					// A run belongs to the slice that holds its middle.
					limit := total * float64(slice+1) / float64(count)
					end = int64(max(0, min(float64(s.Count), math.Round((limit-before)/cost))))
				}
				if end > dealt && !yield(slice%n+1, study.Span{Configuration: s.Configuration, First: s.First + dealt, Count: end - dealt}) {
					return
				}
				if dealt = max(dealt, end); dealt == s.Count {
					break
				}
			}
			before += float64(cost * float64(s.Count))
		}
	}
}
