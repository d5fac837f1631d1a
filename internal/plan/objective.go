package plan

import (
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/formula"
	"github.com/esgpu/esgpu/internal/problem"
	"github.com/esgpu/esgpu/internal/problem/named"
	"github.com/esgpu/esgpu/internal/study"
)

// objective is a built-in function, a formula or a black box, before its dimension is known.
type objective struct {
	name     string
	builtIn  *problem.Function
	values   []float64 // of the built-in's parameters
	formula  *formula.Formula
	blackBox *study.BlackBox
	fit      *study.Fit
	// named has the formula, or goes with host.
	named *named.Problem
	// movable gives a function of the user's own the parameters that move it.
	movable bool
}

func objectivesOf(s *study.Settings) ([]objective, error) {
	all, err := unmovedObjectives(s)
	if err != nil {
		return nil, err
	}
	if err := checkStated(s, all[0]); err != nil || all[0].builtIn != nil || !asksToMove(s) {
		return all, err
	}
	all[0].movable = true
	return variantsOf(s, all[0])
}

func unmovedObjectives(s *study.Settings) ([]objective, error) {
	switch {
	case s.Fit != nil:
		return fitObjectives(s.Fit)
	case s.Problem != nil || s.ProblemFile != "" || s.Definition != "":
		return namedObjectives(s)
	case s.BlackBox.Function() != "":
		return blackBoxObjectives(s, nil)
	case s.Formula != "" && len(s.Functions) > 0:
		return nil, study.Refuse("formula", "give --function or --formula, not both")
	case s.Formula != "":
		f, err := formula.Parse(s.Formula)
		if err != nil {
			return nil, &study.InputError{Setting: "formula", Err: err}
		}
		return []objective{{name: s.Formula, formula: f}}, nil
	case len(s.Functions) == 0:
		return nil, study.Refuse("", "give a --function (see `esgpu list functions`), a --formula, a --problem or a --command")
	}
	var all []objective
	var names []string
	for _, name := range FunctionNames(s.Functions) {
		f, err := problem.Lookup(name)
		if err != nil {
			return nil, &study.InputError{Setting: "function", Err: err}
		}
		variants, err := variantsOf(s, objective{name: f.Name, builtIn: f})
		if err != nil {
			return nil, err
		}
		if all, names = append(all, variants...), append(names, f.Name); len(all) > study.MaxConfigurations {
			return nil, errLargeGrid
		}
	}
	return all, distinct("function", names)
}

// FunctionNames replaces the name of each suite with those of its functions.
func FunctionNames(given []string) (names []string) {
	for _, name := range given {
		members, _ := problem.Suite(name)
		names = append(names, orDefault(members, name)...)
	}
	return names
}

// defaultDim returns the dimension when none is given. longest is the length of
// the longest vector that the user gave.
func (o objective) defaultDim(longest int) (int, error) {
	switch {
	case o.named != nil:
		return len(o.named.Variables), nil
	case o.builtIn != nil:
		return o.builtIn.Dim, nil
	case o.fit != nil:
		return o.fit.Loss.Dim, nil
	case o.blackBox != nil && longest <= 1:
		return 0, study.Refuse("dim", "give the number of variables")
	case o.blackBox == nil && !o.formula.Scalable() && o.formula.Dim() > 0:
		return o.formula.Dim(), nil
	case longest > 1:
		return longest, nil
	}
	return 0, study.Refuse("dim", "the formula does not say how many variables it has: give --dim")
}

// tableSize returns the entries of the tables that the objective needs for all these dimensions, or for its own.
func (o objective) tableSize(dims []int64) (size int64) {
	if o.movable {
		usual, _ := o.defaultDim(0) // what it lacks is refused later
		for _, dim := range orDefault(dims, int64(usual)) {
			size += dim * (4 + dim*int64(min(o.values[1], 1)))
		}
	}
	if o.builtIn != nil {
		for _, dim := range orDefault(dims, int64(o.builtIn.Dim)) {
			size += o.builtIn.TableSize(int(dim), o.values...)
		}
	}
	return size
}

// compile blames a dimension that does not suit the objective on the given setting.
func (o objective) compile(dim int, setting string) (*bytecode.Program, error) {
	if o.fit != nil {
		return o.fit.Loss, nil
	}
	if o.blackBox != nil {
		return backend.BlackBoxObjective(dim), nil
	}
	if o.named != nil {
		return o.named.Search(), nil
	}
	if o.builtIn != nil {
		program, err := o.builtIn.Compile(dim, o.values...)
		if err != nil {
			return nil, &study.InputError{Setting: setting, Err: err}
		}
		return program, nil
	}
	if dim < o.formula.Dim() {
		return nil, study.Refuse(setting, "the formula names x%d, but the dimension is %d", o.formula.Dim(), dim)
	}
	program, err := o.formula.Compile(dim)
	if err != nil {
		return nil, &study.InputError{Setting: "formula", Err: err}
	}
	return program, nil
}
