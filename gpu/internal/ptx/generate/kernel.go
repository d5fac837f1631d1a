package main

import (
	"fmt"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// kernel writes p as straight CUDA, with a variable for each register. Constants
// stay in memory, so one kernel serves every dimension.
func kernel(name string, p *bytecode.Program) string {
	parameters, ending := "COMPUTE", ""
	if p.Rows == 0 {
		parameters, ending = "EVALUATE", "  cost[l.index] = lane::Cost("+operand(p.Result)+", sign);\n"
	}
	text := "\nKERNEL " + name + "(" + parameters + ") {\n  Lane l(PASS_BATCH);\n  if (!l.live) return;\n" +
		"  [[maybe_unused]] " + parameters + "_IO;\n  [[maybe_unused]] int32 draw = 0"
	for i := range max(p.Indices, 1) {
		text += fmt.Sprintf(", i%d = 0", i)
	}
	text += ";\n"
	for i := range p.Scalars {
		text += fmt.Sprintf("  [[maybe_unused]] double s%d = 0;\n", i)
	}
	for i := range p.Vectors {
		text += fmt.Sprintf("  [[maybe_unused]] double v%d = 0;\n", i)
	}
	targets := map[int]bool{}
	for _, in := range p.Code {
		if in.Op <= bytecode.Unless {
			targets[int(in.Jump)] = true
		}
	}
	for at := range len(p.Code) + 1 {
		if targets[at] {
			text += fmt.Sprintf("at%d:;\n", at)
		}
		if at < len(p.Code) {
			text += "  " + statement(p.Code[at]) + "\n"
		}
	}
	return text + ending + "}\n"
}

func statement(in bytecode.Instr) string {
	a, b, c := operand(in.A), operand(in.B), operand(in.C)
	switch in.Op {
	case bytecode.Loop:
		return fmt.Sprintf("if ((i%d = %s) > %s) goto at%d;", in.Dst.At, whole(in.A), whole(in.B), in.Jump)
	case bytecode.Next:
		return fmt.Sprintf("if (++i%d <= %s) goto at%d;", in.Dst.At, whole(in.B), in.Jump)
	case bytecode.Goto:
		return fmt.Sprintf("goto at%d;", in.Jump)
	case bytecode.Unless:
		return fmt.Sprintf("if (%s == 0) goto at%d;", a, in.Jump)
	case bytecode.ToIndex:
		return fmt.Sprintf("i%d = %s;", in.Dst.At, whole(in.A))
	case bytecode.Offset:
		return fmt.Sprintf("i%d = %s * %s + %s;", in.Dst.At, whole(in.A), whole(in.B), whole(in.C))
	case bytecode.Uniform, bytecode.Normal:
		return assign(in.Dst, fmt.Sprintf("sample(io.draw(l, draw++), %t)", in.Op == bytecode.Normal))
	default:
		return assign(in.Dst, call(bytecode.Functions[in.Op], a, b, c))
	}
}

func assign(dst bytecode.Operand, value string) string {
	if dst.Space == bytecode.Output || dst.Space == bytecode.Array {
		return fmt.Sprintf("io.write(l, i%d + %d, %s);", dst.Via, dst.At, value)
	}
	return operand(dst) + " = " + value + ";"
}

func operand(o bytecode.Operand) string {
	switch o.Space {
	case bytecode.Constant:
		return fmt.Sprintf("constants[i%d + %d]", o.Via, o.At)
	case bytecode.Individual:
		return "double(l.individual)"
	case bytecode.Index:
		return fmt.Sprintf("double(i%d)", o.At)
	case bytecode.Scalar:
		return fmt.Sprintf("s%d", o.At)
	case bytecode.Vector:
		return fmt.Sprintf("v%d", o.At)
	case bytecode.None, bytecode.Generation:
		return "double(generation)"
	default:
		return fmt.Sprintf("io.read(l, %d, i%d + %d)", o.Space, o.Via, o.At)
	}
}

func whole(o bytecode.Operand) string {
	if o.Space == bytecode.Index {
		return fmt.Sprintf("i%d", o.At)
	}
	return "int32(" + operand(o) + ")"
}
