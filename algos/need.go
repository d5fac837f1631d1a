package algos

import (
	"slices"
	"strings"
)

// Need is a condition on another parameter: that its value is one of Values, or with Not, none of them.
type Need struct {
	Param  string
	Not    bool
	Values []string
}

func with(param string, values ...string) Need { return Need{Param: param, Values: values} }
func without(param string, values ...string) Need {
	return Need{Param: param, Not: true, Values: values}
}

// Met reports whether a value of the other parameter meets the need.
func (n Need) Met(v Value) bool { return slices.Contains(n.Values, v.String()) != n.Not }

// Acts reports whether the parameter can have an effect, given the values that each other one takes.
func (p *Param) Acts(values func(param string) []Value) bool {
	return len(p.Needs) == 0 || slices.ContainsFunc(p.Needs, func(n Need) bool {
		return slices.ContainsFunc(values(n.Param), n.Met)
	})
}

// Condition describes Needs, as in "--mutation cauchy|mixed".
func (p *Param) Condition() string {
	var texts []string
	for _, n := range p.Needs {
		joint := " "
		if n.Not {
			joint = " other than "
		}
		texts = append(texts, "--"+n.Param+joint+strings.Join(n.Values, "|"))
	}
	return strings.Join(texts, " or ")
}
