package study

import (
	"slices"

	"github.com/esgpu/esgpu/algos"
	"github.com/esgpu/esgpu/problem"
)

// Column is a setting that differs between the configurations of a plan.
type Column struct {
	Name string
	// Value returns a configuration's value, or false if its algorithm lacks the setting.
	Value func(*Configuration) (algos.Value, bool)
}

func (s *Settings) varied() []Column {
	var columns []Column
	for _, p := range AllParams() {
		if len(s.Params[p.Name]) > 1 {
			columns = append(columns, Column{p.Name, func(c *Configuration) (algos.Value, bool) { return c.Param(p.Name) }})
		}
	}
	limit := func(name string, values int, of func(*Configuration) float64) {
		if values > 1 {
			columns = append(columns, Column{name, func(c *Configuration) (algos.Value, bool) {
				return algos.Value{Number: of(c)}, true
			}})
		}
	}
	// The plain names are taken by what a run has used.
	limit("max-generations", len(s.Generations), func(c *Configuration) float64 { return float64(c.Generations) })
	limit("max-evaluations", len(s.Evaluations), func(c *Configuration) float64 { return float64(c.Evaluations) })
	limit("target", len(s.Targets), func(c *Configuration) float64 { return c.Target })
	return columns
}

// Param returns the value of a parameter of the algorithm or the function, or
// false if neither has it or it has no effect here.
func (c *Configuration) Param(name string) (algos.Value, bool) {
	if i := slices.IndexFunc(c.FunctionParams, func(p problem.Param) bool { return p.Name == name }); i >= 0 {
		return algos.Value{Number: c.FunctionValues[i]}, true
	}
	params := c.Algorithm.Params
	values := func(name string) []algos.Value {
		for i := range params {
			if params[i].Name == name {
				return c.Values[i : i+1]
			}
		}
		return nil
	}
	if p, ok := c.Algorithm.Param(name); ok && p.Acts(values) {
		return values(name)[0], true
	}
	return algos.Value{}, false
}
