// Package random is uniform random search. It imports algorithm, backend and param.
package random

import (
	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/param"
)

// Search draws every generation anew.
var Search = &algorithm.Algorithm{
	Name: "random", About: "uniform random search, the floor that any method should beat",
	Method: "random search",
	Params: []param.Param{algorithm.PopulationParam(100, 1), algorithm.StartSpread, algorithm.StartScale, algorithm.BoundaryParam(algorithm.Redraw), algorithm.MeanTarget},
	Write:  write,
}

func write(b *algorithm.Builder) {
	size := b.Count("population", 0)
	points := b.Population(0, 0, size)
	b.FirstEvaluations, b.StepEvaluations = size, size
	generation := func() {
		b.SampleRegion(points.X)
		b.Evaluate(points)
		b.Record(points, points, size)
	}
	generation()
	b.Later()
	generation()
}
