package algos

import "github.com/esgpu/esgpu/backend"

// Boundary names the parameter, common to all algorithms, that says what
// becomes of a point outside the box. Redraw and None are two of its values.
const (
	Boundary = "boundary"
	Redraw   = "redraw"
	None     = "none"
)

func boundary(rule string) Param {
	return Param{
		Name: Boundary, Help: "what becomes of a coordinate that leaves the box", Kind: Choice,
		Default: Value{Word: rule}, Choices: []string{Redraw, "clip", "reflect", None},
	}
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

// MeanTarget names the parameter that stops a run on its population's mean value.
const MeanTarget = "mean-target"
