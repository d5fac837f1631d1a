package algorithm

import (
	"github.com/esgpu/esgpu/internal/backend"
)

// Distance returns how far each individual of x is from its run's point.
func (b *Builder) Distance(purpose string, x, point backend.Tensor) backend.Tensor {
	return b.Set("distance", b.Kept(purpose+" distance", 1, x.Width), "sqrt(sum(i, (x[i] - point[i])^2))", Names{"x": x, "point": point})
}

// Radius returns the mean of the distances from centre, and their standard deviation.
func (b *Builder) Radius(purpose string, x, centre backend.Tensor) (mean, sd backend.Tensor) {
	d := b.Distance(purpose, x, centre)
	mean = b.Reduce(purpose+" radius", d, backend.Mean)
	sd = b.Reduce(purpose+" radius sd", b.Set("squared_deviation", d, "(d - mean)^2", Names{"d": d, "mean": mean}), backend.Mean)
	return mean, b.Set("root", sd, "sqrt(a)", Names{"a": sd})
}

// Point returns what distances are measured from: the point that was asked for, or else where the run started.
func (b *Builder) Point() backend.Tensor {
	given := b.Request.Point
	if given == nil {
		given = b.Start
	}
	if given == nil {
		return b.Origin
	}
	if !b.given.Present() {
		b.given = b.PerRun(b.Dim)
		fill := b.Rule("table", b.given, "table[row]", Names{"table": given})
		b.First = append([]backend.Op{fill}, b.First...)
	}
	return b.given
}
