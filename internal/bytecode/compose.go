package bytecode

import "slices"

// After returns the objective that applies p to the last vector that first defines, in place
// of the point, and adds first's own result. They have the same Dim.
func (p *Program) After(first *Program) *Program {
	// first's registers, constants and vectors follow p's.
	follow := func(o Operand) Operand {
		o.At += int32(map[Space]int{Constant: len(p.Constants), Index: p.Indices, Scalar: p.Scalars, Vector: p.Vectors, Array: p.ArrayRows()}[o.Space])
		if o.Via != 0 {
			o.Via += int32(p.Indices)
		}
		return o
	}
	redirect := func(o Operand) Operand {
		if o.Space == Point {
			o.Space, o.At = Array, o.At+int32(p.ArrayRows()+first.ArrayRows()-p.Dim)
		}
		return o
	}
	both := &Program{
		Dim: p.Dim, Constants: slices.Concat(p.Constants, first.Constants), Arrays: p.Arrays + first.Arrays,
		Indices: p.Indices + first.Indices, Scalars: p.Scalars + first.Scalars, Vectors: p.Vectors + first.Vectors + 1,
	}
	add := func(code []Instr, move func(Operand) Operand) {
		start := int32(len(both.Code))
		for _, in := range code {
			both.Code = append(both.Code, Instr{in.Op, move(in.Dst), move(in.A), move(in.B), move(in.C), in.Jump + start})
		}
	}
	add(first.Code, follow)
	add(p.Code, redirect)
	both.Result = Operand{Space: Vector, At: int32(both.Vectors - 1)}
	both.Code = append(both.Code, Instr{Op: Add, Dst: both.Result, A: redirect(p.Result), B: follow(first.Result)})
	return both
}
