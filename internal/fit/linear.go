package fit

import (
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/stats"
)

// Most models are linear in some parameters, such as amplitudes and offsets. For any values of the
// others those can be solved for, as in Golub and Pereyra's variable projection. That leaves far fewer to search.

// sortParameters finds as many free parameters as it can in which the residual is linear at once.
func (p *Problem) sortParameters() {
	for j, b := range p.Parameters {
		switch with := append(slices.Clip(p.linear), j); {
		case b.Fixed():
		case degree(p.sides[0], with) <= 1 && degree(p.sides[1], with) <= 1:
			p.linear = with
		default:
			p.nonlinear = append(p.nonlinear, j)
		}
	}
}

// degree returns 0 if a row's value does not depend on some parameters, 1 if it is linear in them, and otherwise 2.
func degree(program *bytecode.Program, parameters []int) int {
	registers := make([]int, program.Vectors)
	of := func(o bytecode.Operand) int {
		if o.Space == bytecode.Vector {
			return registers[o.At]
		} else if o.Space == bytecode.Point && slices.Contains(parameters, int(o.At)) {
			return 1
		}
		return 0
	}
	m := bytecode.NewMachine(program)
	for in := m.Advance(); in != nil; in = m.Advance() {
		a, b, c := of(in.A), of(in.B), of(in.C)
		result := 2 * max(a, b, c)
		switch in.Op {
		case bytecode.Copy, bytecode.Neg, bytecode.Add, bytecode.Sub, bytecode.AddAdd:
			result = max(a, b, c)
		case bytecode.Mul, bytecode.MulAdd, bytecode.MulSub, bytecode.SubMul, bytecode.NegMulSub:
			result = max(a+b, c)
		case bytecode.Div:
			result = a + 2*b
		case bytecode.Select:
			result = max(2*a, b, c)
		default:
		}
		registers[in.Dst.At] = min(result, 2)
	}
	return of(program.Result)
}

// project returns b with the linear parameters that least squares gives them, within their ranges.
func (p *Problem) project(b []float64, data rows) point {
	if len(p.linear) == 0 {
		return p.at(b, data)
	}
	// From 0, a value many decades below its last one loses no digits.
	next := slices.Clone(b)
	for _, j := range p.linear {
		next[j] = 0
	}
	t, free := p.linearise(point{b: next}, data, Loss{Name: Squares}), slices.Clone(p.linear)
	hold := func(j int, value float64) {
		next[j], free = value, slices.DeleteFunc(free, func(k int) bool { return k == j })
		for _, row := range t {
			row[len(b)] -= mul(value, row[j])
		}
	}
	for _, j := range p.linear {
		if norm := t.norm(j); norm == 0 || !stats.Finite(norm) {
			hold(j, b[j])
		}
	}
	// The one that is furthest outside its range stays on its bound, and the others are solved for again.
	for {
		worst, excess := -1, 0.0
		for i, change := range t.damped(free, leastRidge, len(b)).solve() {
			j := free[i]
			next[j] = change / t.norm(j)
			if beyond := mul(math.Abs(next[j]-p.Parameters[j].clamp(next[j])), t.norm(j)); beyond > excess {
				worst, excess = j, beyond
			}
		}
		if worst < 0 {
			return p.at(next, data)
		}
		hold(worst, p.Parameters[worst].clamp(next[worst]))
	}
}

// orProjected returns the better of a point and its projection.
func (p *Problem) orProjected(at point, data rows) point {
	if len(p.linear) > 0 {
		if projected := p.project(at.b, data); projected.loss < at.loss {
			return projected
		}
	}
	return at
}
