package plan

import (
	"iter"

	"github.com/esgpu/esgpu/internal/study"
)

// Workload is the size of some of a plan's runs, if no target stops any.
type Workload struct {
	Configurations int
	Runs           int64
	// BlackBoxEvaluations are those of the Evaluations that fall to a BlackBox.
	Evaluations, BlackBoxEvaluations float64
	// Numbers counts the coordinates of the best points, and the points of the curves.
	Numbers float64
	// Work counts the coordinates evaluated, and ByGrid those of each of the plan's grids.
	Work   float64
	ByGrid []float64
}

// Workload measures some runs, which are in plan order.
func (p *Plan) Workload(spans iter.Seq[study.Span]) Workload {
	w, at, last := Workload{ByGrid: make([]float64, len(p.Grids))}, 0, -1
	for s := range spans {
		for s.Configuration >= p.Grids[at].First+p.Grids[at].Size() {
			at++
		}
		if s.Configuration != last {
			w.Configurations, last = w.Configurations+1, s.Configuration
		}
		g, runs := p.Grids[at], float64(s.Count)
		steps, evaluations := g.Budget(s.Configuration - g.First)
		work := runs * evaluations * float64(g.Problem.Dim())
		w.Runs, w.Work, w.ByGrid[at] = w.Runs+s.Count, w.Work+work, w.ByGrid[at]+work
		if w.Evaluations += runs * evaluations; g.Problem.Source != nil {
			w.BlackBoxEvaluations += runs * evaluations
		}
		w.Numbers += runs * float64(g.Problem.Dim()+study.CurvePoints(steps-1)+1)
	}
	return w
}
