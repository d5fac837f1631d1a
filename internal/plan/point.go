package plan

import (
	"cmp"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/problem/named"
	"github.com/esgpu/esgpu/internal/study"
)

// Point is one evaluation, checked.
type Point struct {
	// Objective is nil for a black box.
	Objective *bytecode.Program
	// Named is the problem file, if there is one.
	Named *named.Problem
	X     []float64
	Seed  uint64
}

// NewPoint checks a point of one function or formula. Of the settings it reads only those, Params, Dims and Seeds.
func NewPoint(s *study.Settings, at []float64) (*Point, error) {
	objectives, err := objectivesOf(s)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(checkParams(s, nil, objectives), checkBlackBox(s, []study.Settings{*s})); err != nil {
		return nil, err
	}
	if len(objectives) > 1 || len(s.Dims) > 1 || len(s.Seeds) > 1 {
		return nil, study.Refuse("", "eval takes one function, one dimension, one seed and one value of each parameter")
	}
	if len(at) == 0 {
		return nil, study.Refuse("at", "give the point, as in --at 1,1")
	}
	if err := within("dim", s.Dims, 1, backend.MaxDim); err != nil {
		return nil, err
	}
	o, dim, setting := objectives[0], len(at), "at"
	if len(s.Dims) == 1 {
		dim, setting = int(s.Dims[0]), "dim"
	} else if usual, err := o.defaultDim(dim); err == nil && (dim == 1 || o.named != nil) {
		dim = usual
	}
	program, err := o.compile(dim, setting)
	if err != nil {
		return nil, err
	}
	x, err := vector("at", at, dim)
	if err != nil {
		return nil, err
	}
	if o.named != nil {
		for i, v := range o.named.Variables {
			if err := v.Check(x[i]); err != nil {
				return nil, study.Refuse("at", "%s: %w", v.Name, err)
			}
		}
		program = o.named.Formula()
	}
	if o.blackBox != nil {
		program = nil
	}
	if o.movable {
		t, err := newProblem(s, o, dim)
		if err != nil {
			return nil, err
		}
		program = t.Objective
	}
	return &Point{program, o.named, x, orDefault(s.Seeds, study.DefaultSeed)[0]}, nil
}
