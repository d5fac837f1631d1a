// Package algos holds each algorithm once, as a backend.Program, with its
// parameters declared so that flags, listings and columns derive from them.
// It imports backend and internal packages.
package algos

import (
	"fmt"
	"slices"

	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/suggest"
)

// Algorithm is a preset: a method with a name and defaults.
type Algorithm struct {
	Name, About string
	Params      []Param
	build       func(*Instance, Values) error
}

// Instance is an algorithm's program for one problem and one shape.
type Instance struct {
	Program *backend.Program
	// Inputs holds, by name, the tensor to write for each per-run parameter.
	Inputs map[string]backend.Tensor
	// FirstEvaluations and StepEvaluations are what generation 0 and each later one take.
	FirstEvaluations, StepEvaluations int
}

// All returns every algorithm, in the order they are listed.
func All() []*Algorithm { return []*Algorithm{ces, fes, esss} }

// Lookup returns the algorithm of that name.
func Lookup(name string) (*Algorithm, error) {
	var names []string
	for _, a := range All() {
		if a.Name == name {
			return a, nil
		}
		names = append(names, a.Name)
	}
	return nil, fmt.Errorf("unknown algorithm %q%s", name, suggest.Hint(name, names))
}

// AllParams returns one declaration of every parameter that any algorithm has.
func AllParams() []Param {
	var all []Param
	for _, a := range All() {
		for _, p := range a.Params {
			if !slices.ContainsFunc(all, func(q Param) bool { return q.Name == p.Name }) {
				all = append(all, p)
			}
		}
	}
	return all
}

// Param returns the algorithm's parameter of that name.
func (a *Algorithm) Param(name string) (Param, bool) {
	for _, p := range a.Params {
		if p.Name == name {
			return p, true
		}
	}
	return Param{}, false
}

// Build applies the algorithm to a problem. values holds every parameter that
// is not per-run. An error is a *ConflictError.
func (a *Algorithm) Build(problem backend.Problem, seed uint64, values Values) (*Instance, error) {
	in := &Instance{Program: backend.NewProgram(problem, seed), Inputs: map[string]backend.Tensor{}}
	in.Program.Boundary = boundaryRule(values[Boundary].Word)
	for _, p := range a.Params {
		if p.PerRun {
			in.Inputs[p.Name] = in.Program.Tensor(backend.Float64, 1, 1)
		}
	}
	if err := a.build(in, values); err != nil {
		return nil, err
	}
	return in, nil
}

// ConflictError reports a parameter whose value does not go with another's.
type ConflictError struct{ Param, Reason string }

func (e *ConflictError) Error() string { return e.Reason }

// initial puts x at the start point, or scatters it over the box if there is none.
func initial(p *backend.Program, x backend.Tensor) backend.Op {
	if p.Start != nil {
		return backend.Place{X: x}
	}
	return backend.Scatter{X: x}
}
