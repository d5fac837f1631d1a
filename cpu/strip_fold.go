package cpu

import (
	"slices"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// folded returns f without the scalar work that would keep its loops from going in whole strips: arithmetic
// on constants, and indices that are a counter plus a constant.
func folded(f *bytecode.Program) *bytecode.Program {
	g, gone, writes := *f, map[int][]bytecode.Instr{}, map[bytecode.Operand]int{}
	g.Code, g.Constants = slices.Clone(f.Code), slices.Clip(f.Constants)
	for _, in := range g.Code {
		writes[in.Dst]++
	}
	// same has what stands for a register. For an index, that is what to add to an operand that goes by way of it.
	same, read := map[bytecode.Operand]bytecode.Operand{}, map[bytecode.Operand]bool{f.Result: true}
	for i := range g.Code {
		in := &g.Code[i]
		for _, o := range []*bytecode.Operand{&in.A, &in.B, &in.C, &in.Dst} {
			if shift, ok := same[bytecode.Operand{Space: bytecode.Index, At: o.Via}]; ok {
				o.At, o.Via = o.At+shift.At, shift.Via
			} else if constant, ok := same[*o]; ok && o.Space == bytecode.Scalar {
				*o = constant
			} else if o != &in.Dst {
				read[*o] = true
			}
		}
		value := func(o bytecode.Operand) float64 {
			if !known(o) {
				return 0
			}
			return g.Constants[o.At]
		}
		switch {
		case writes[in.Dst] != 1:
		case in.Dst.Space == bytecode.Scalar && !slices.ContainsFunc(arguments(in), func(o bytecode.Operand) bool { return !known(o) }):
			same[in.Dst] = bytecode.Operand{Space: bytecode.Constant, At: int32(len(g.Constants))}
			g.Constants = append(g.Constants, bytecode.Functions[in.Op].Apply(value(in.A), value(in.B), value(in.C)))
		case in.Op == bytecode.Offset && in.A.Space == bytecode.Index && value(in.B) == 1 && known(in.C):
			same[in.Dst] = bytecode.Operand{At: int32(value(in.C)), Via: in.A.At}
		}
	}
	for i, in := range g.Code {
		if _, replaced := same[in.Dst]; replaced && !read[in.Dst] {
			gone[i] = nil
		}
	}
	g.Code = rewritten(g.Code, gone)
	return &g
}

func known(o bytecode.Operand) bool { return o.Space == bytecode.Constant && o.Via == 0 }

// rewritten returns code in which others take the place of some instructions.
func rewritten(old []bytecode.Instr, instead map[int][]bytecode.Instr) (code []bytecode.Instr) {
	moved := make([]int32, len(old)+1)
	for i, in := range old {
		if others, ok := instead[i]; ok {
			code = append(code, others...)
		} else {
			code = append(code, in)
		}
		moved[i+1] = int32(len(code))
	}
	for i := range code {
		if code[i].Op <= bytecode.Unless {
			code[i].Jump = moved[code[i].Jump]
		}
	}
	return code
}
