package algorithm

import (
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/param"
)

// Boundary names the parameter, common to all algorithms, that says what
// becomes of a point outside the box. Redraw and param.None are two of its values.
const (
	Boundary = "boundary"
	Redraw   = "redraw"
)

// BoundaryParam declares it, with a default.
func BoundaryParam(rule string) param.Param {
	p := param.OneOf("Mutation", Boundary, "what becomes of a coordinate that leaves the box", Redraw, "clip", "reflect", param.None)
	p.Default.Word = rule
	return p
}

func boundaryRule(word string) backend.Boundary {
	switch word {
	case Redraw:
		return backend.Redraw
	case "clip":
		return backend.Clip
	case "reflect":
		return backend.Reflect
	}
	return backend.Unbounded
}
