package study

import "github.com/esgpu/esgpu/algos"

// Column is a setting that differs between the configurations of a plan.
type Column struct {
	Name string
	// Value returns a configuration's value, or false if its algorithm lacks the setting.
	Value func(*Configuration) (algos.Value, bool)
}

func (s *Settings) varied() []Column {
	var columns []Column
	for _, p := range algos.AllParams() {
		if len(s.Params[p.Name]) > 1 {
			columns = append(columns, Column{p.Name, func(c *Configuration) (algos.Value, bool) { return c.param(p.Name) }})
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

func (c *Configuration) param(name string) (algos.Value, bool) {
	for i, p := range c.Algorithm.Params {
		if p.Name == name {
			return c.Values[i], true
		}
	}
	return algos.Value{}, false
}
