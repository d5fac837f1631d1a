package named

import (
	"fmt"
	"math"
)

// One cost orders points by violation and then by value. A feasible point's is its value, of
// a size below Ceiling. Any other's is lift·violation^¼: the root brings every positive
// float64 within 1e119 to 1e278, and loses only two bits of it, however small it is.
const (
	Ceiling = 1e100
	lift    = 1e200
)

// Penalty returns the cost of a point with a positive violation.
func Penalty(violation float64) float64 { return lift * math.Sqrt(math.Sqrt(violation)) }

// Rank returns the value that a search is to see at a point of a constrained problem.
func Rank(value, violation float64, maximize bool) float64 {
	switch {
	case violation != 0 && maximize:
		return -Penalty(violation)
	case violation != 0:
		return Penalty(violation)
	case math.Abs(value) < Ceiling:
		return value
	}
	return math.NaN()
}

// rankFormula is Rank for the backends.
func (p *Problem) rankFormula() string {
	if !p.Constrained() {
		return "_value"
	}
	return fmt.Sprintf("if(_violation == 0, if(abs(_value) < %v, _value, 0/0), %v*sqrt(sqrt(_violation)))", Ceiling, Rank(0, 1, p.Maximize))
}

// Violation sums what the constraints fail by at x. It is 0 at a feasible point, and NaN where one has no value.
// Any outputs follow the variables in x.
func (p *Problem) Violation(x []float64) float64 {
	if screened := p.Screen(x); screened != 0 || p.Outputs == nil || !p.Constrained() {
		return screened
	}
	return p.violation.Eval(p.Whole(x), 0, nil)
}

// Breach is a constraint that fails, and by how much.
type Breach struct {
	// Name is the constraint's key, or its text if it has none.
	Name string
	By   float64
}

// Breaches returns the terms of Violation that are not 0.
func (p *Problem) Breaches(x []float64) (all []Breach) {
	for i, c := range p.constraints {
		// A constraint may use what an earlier one defines.
		program, err := p.program(false, p.constraints[:i+1], fmt.Sprint("_", i+1))
		if err != nil {
			continue // it compiled as a part of the whole
		}
		if by := program.Eval(p.Whole(x), 0, nil); by > 0 || math.IsNaN(by) && (p.Outputs == nil || p.Screen(x) == 0) {
			all = append(all, Breach{c.title(), by})
		}
	}
	return all
}
