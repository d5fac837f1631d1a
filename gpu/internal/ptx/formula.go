package ptx

import (
	"fmt"
	"strings"
	"unsafe"

	"github.com/esgpu/esgpu/gpu/internal/phase"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/lane"
)

const (
	// A function of up to shortFunction instructions is always spliced in. Longer ones are called
	// instead once their copies would pass maxSpliced instructions, to spare the driver's compiler.
	shortFunction = 20
	maxSpliced    = 3000
)

// A compiler writes a formula as a phase whose items are lanes. Its registers are %v, %s and %i for the
// bytecode's vectors, scalars and indices, and others with whole words for names. The library's
// are %r, %rd, %f, %fd and %p, within scopes of their own.
type compiler struct {
	Function
	library *Library
	// called gets the functions that are called, unless spliceAll is set.
	called    map[string]bool
	spliceAll bool
	// setup runs once for a thread, start once for each of its items, and then body.
	setup, start, body strings.Builder
	// prepared has the registers that setup or start has given a value.
	prepared map[string]bool
	held     map[heldConstant]bool
	copies   int
	// loaded has the elements that the registers %loaded0 and up still hold. The next to be reused is oldest.
	loaded [maxLoaded]bytecode.Operand
	oldest int
}

var arguments phase.Formula

// functionOf names the library's function for an operation, if it has one.
func functionOf(op bytecode.Op) string {
	switch {
	case op == bytecode.Uniform:
		return "draw_uniform"
	case op == bytecode.Normal:
		return "draw_normal"
	case bytecode.Functions[op].Arity == 0:
		return ""
	}
	return "lane_" + bytecode.Functions[op].Name
}

// compile returns a function from its parameters on.
func (l *Library) compile(f Function, called map[string]bool) string {
	p := f.Formula
	c := &compiler{Function: f, library: l, called: called, prepared: map[string]bool{}, held: holdConstants(p)}
	long, targets := 0, map[int32]bool{}
	for _, in := range p.Code {
		if n := l.splices[functionOf(in.Op)].instructions; n > shortFunction {
			long += n
		} else if in.Op <= bytecode.Unless {
			targets[in.Jump] = true
		}
	}
	c.spliceAll = long <= maxSpliced
	for i := range len(p.Code) + 1 {
		if targets[int32(i)] {
			fmt.Fprintf(&c.body, "$at%d:\n", i)
			clear(c.loaded[:])
		}
		if i < len(p.Code) {
			c.instruction(p.Code[i])
			c.forget(p.Code[i].Dst)
		}
	}
	if f.Objective {
		cost := bytecode.Operand{Space: bytecode.Output}
		c.apply("lane_Cost", "%result", c.value(p.Result, 0), c.argument("%sign", "b64", unsafe.Offsetof(arguments.Sign)))
		c.store(cost, "%result")
	}
	return fmt.Sprintf(frame, p.Vectors+1, p.Scalars+1, maxLoaded, p.Indices+1, &c.setup, &c.start, &c.body)
}

const frame = `(.param .b32 formula_param_0, .param .b32 formula_param_1, .param .b32 formula_param_2,
	.param .b32 formula_param_3, .param .b32 formula_param_4, .param .b32 formula_param_5)
{
	.reg .b64 %%v<%d>, %%s<%d>, %%operand<3>, %%loaded<%d>, %%result, %%address, %%arguments;
	.reg .b32 %%i<%d>, %%whole<3>, %%word, %%item, %%end, %%threads;
	.reg .pred %%jump;
	ld.param.b32 %%word, [formula_param_0];
	ld.param.b32 %%item, [formula_param_1];
	ld.param.b32 %%end, [formula_param_2];
	ld.param.b32 %%threads, [formula_param_3];
	mov.u64 %%address, shared;
	mad.wide.u32 %%arguments, %%word, 1, %%address;
	mov.b32 %%i0, 0;
%s$item:
	.pragma "nounroll";
%s%s	add.s32 %%item, %%item, %%threads;
	setp.lt.u32 %%jump, %%item, %%end;
	@%%jump bra $item;
	ret;
}
`

func write(to *strings.Builder, format string, args ...any) {
	fmt.Fprintf(to, "\t"+format+";\n", args...)
}

func (c *compiler) instruction(in bytecode.Instr) {
	body, index := &c.body, numbered("%i", in.Dst.At)
	switch in.Op {
	case bytecode.Loop, bytecode.Next:
		test, bound := "gt", c.whole(in.B, 1)
		if in.Op == bytecode.Loop {
			write(body, "mov.b32 %s, %s", index, c.whole(in.A, 0))
		} else {
			test = "le"
			write(body, "add.s32 %s, %s, 1", index, index)
		}
		write(body, "setp.%s.s32 %%jump, %s, %s", test, index, bound)
		write(body, "@%%jump bra $at%d", in.Jump)
	case bytecode.Goto:
		write(body, "bra $at%d", in.Jump)
	case bytecode.Unless:
		write(body, "setp.eq.f64 %%jump, %s, 0d0000000000000000", c.value(in.A, 0))
		write(body, "@%%jump bra $at%d", in.Jump)
	case bytecode.ToIndex:
		write(body, "mov.b32 %s, %s", index, c.whole(in.A, 0))
	case bytecode.Offset:
		write(body, "mad.lo.s32 %s, %s, %s, %s", index, c.whole(in.A, 0), c.whole(in.B, 1), c.whole(in.C, 2))
	default:
		c.compute(in)
	}
}

func (c *compiler) compute(in bytecode.Instr) {
	dst, inRegister := registerOf(in.Dst)
	if !inRegister {
		dst = "%result"
	}
	if in.Op.Draws() {
		c.draw(functionOf(in.Op), dst)
	} else {
		var values []string
		for i, o := range []bytecode.Operand{in.A, in.B, in.C}[:bytecode.Functions[in.Op].Arity] {
			values = append(values, c.value(o, i))
		}
		c.apply(functionOf(in.Op), dst, values...)
	}
	if !inRegister {
		c.store(in.Dst, dst)
	}
}

// apply sets dst to a function of the library.
func (c *compiler) apply(name, dst string, values ...string) {
	s := c.library.splices[name]
	if c.copies++; c.spliceAll || s.instructions <= shortFunction {
		c.body.WriteString(s.fill(c.copies, append([]string{dst}, values...)))
		return
	}
	c.called[name] = true
	c.body.WriteString(call(name, s.result, dst, s.parameters, values))
}

// draw takes the evaluation's next random words.
func (c *compiler) draw(function, dst string) {
	random := unsafe.Offsetof(arguments.Random)
	if c.declare("%purpose", "b32") {
		c.declare("%number", "b32")
		c.declare("%drawer", "b32")
		first, numbers := uint32(lane.PurposeCompute), c.argument("%numbers", "b64", random+unsafe.Offsetof(arguments.Random.Numbers))
		if c.Objective {
			first = lane.PurposeNoise
		}
		write(&c.start, "mov.b32 %%purpose, %d", first)
		write(&c.start, "mad.wide.u32 %%address, %s, 4, %s", c.run(), numbers)
		write(&c.start, "ld.u32 %%number, [%%address]")
		c.divide(&c.start, "%drawer", c.individual(), "%share", unsafe.Offsetof(arguments.Share))
		write(&c.start, "add.s32 %%drawer, %%drawer, %s", c.argument("%stream", "b32", random+unsafe.Offsetof(arguments.Random.Stream)))
	}
	c.apply(function, dst, "%number", c.generation(), "%purpose", "%drawer",
		c.argument("%key_low", "b32", random+unsafe.Offsetof(arguments.Random.Key0)),
		c.argument("%key_high", "b32", random+unsafe.Offsetof(arguments.Random.Key1)))
	write(&c.body, "add.s32 %%purpose, %%purpose, 1")
}
