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
	// SerialByGrid divides the work of each program by the individuals that its runs have in a generation.
	SerialByGrid []float64
	// Programs counts those that have runs, and First is the first configuration that has.
	Programs, First int
}

// Workload measures some runs, which are in plan order.
func (p *Plan) Workload(spans iter.Seq[study.Span]) Workload {
	w, at, last := Workload{ByGrid: make([]float64, len(p.Grids)), SerialByGrid: make([]float64, len(p.Grids))}, 0, -1
	// The present program ends before configuration end.
	var (
		end                int
		programWork, lanes float64
	)
	endProgram := func() {
		if lanes > 0 {
			w.SerialByGrid[at], w.Programs = w.SerialByGrid[at]+programWork/lanes, w.Programs+1
		}
		programWork, lanes = 0, 0
	}
	for s := range spans {
		if last < 0 {
			w.First = s.Configuration
		}
		if s.Configuration >= end {
			endProgram()
		}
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
		shape := (s.Configuration - g.First) / g.Variants
		end, programWork, lanes = g.First+(shape+1)*g.Variants, programWork+work, lanes+runs*float64(g.Spending[shape%len(g.Spending)].StepEvaluations)
		if w.Evaluations += runs * evaluations; g.Problem.Source != nil {
			w.BlackBoxEvaluations += runs * evaluations
		}
		w.Numbers += runs * float64(g.Problem.Dim()+study.CurvePoints(steps-1)+1)
	}
	endProgram()
	return w
}
