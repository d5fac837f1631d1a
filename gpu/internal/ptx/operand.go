package ptx

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unsafe"

	"github.com/esgpu/esgpu/gpu/internal/phase"
	"github.com/esgpu/esgpu/internal/bytecode"
)

// maxHeld is the most constants that a formula keeps in registers. It loads the others where it needs them.
const maxHeld = 16

// maxLoaded is the most elements of tensors that it keeps there for a second use.
const maxLoaded = 4

// A heldConstant is a position in a formula's constants, and whether it is wanted as an integer.
type heldConstant struct {
	at    int32
	whole bool
}

// holdConstants chooses those in the deepest loops.
func holdConstants(p *bytecode.Program) map[heldConstant]bool {
	depths, depth := map[heldConstant]int{}, 0
	for _, in := range p.Code {
		for _, o := range []bytecode.Operand{in.A, in.B, in.C} {
			if o.Space == bytecode.Constant && o.Via == 0 {
				k := heldConstant{o.At, in.Dst.Space == bytecode.Index}
				depths[k] = max(depths[k], depth)
			}
		}
		switch in.Op {
		case bytecode.Loop:
			depth++
		case bytecode.Next:
			depth--
		default:
		}
	}
	order := slices.SortedFunc(maps.Keys(depths), func(a, b heldConstant) int {
		return cmp.Or(cmp.Compare(depths[b], depths[a]), cmp.Compare(a.at, b.at), cmp.Compare(fmt.Sprint(a.whole), fmt.Sprint(b.whole)))
	})
	held := map[heldConstant]bool{}
	for _, k := range order[:min(len(order), maxHeld)] {
		held[k] = true
	}
	return held
}

// declare reports whether a register is new, and so still needs a value.
func (c *compiler) declare(register, kind string) bool {
	if c.prepared[register] {
		return false
	}
	c.prepared[register] = true
	write(&c.setup, ".reg .%s %s", kind, register)
	return true
}

// argument returns a register that holds a field of phase.Formula.
func (c *compiler) argument(register, kind string, offset uintptr) string {
	if c.declare(register, kind) {
		write(&c.setup, "ld.shared.%s %s, [%%arguments+%d]", kind, register, offset)
	}
	return register
}

// divide sets dst to n over the phase.Divisor at an offset in the arguments.
func (c *compiler) divide(to *strings.Builder, dst, n, name string, offset uintptr) {
	var d phase.Divisor
	multiplier := c.argument(name+"_multiplier", "b32", offset+unsafe.Offsetof(d.Multiplier))
	shift := c.argument(name+"_shift", "b32", offset+unsafe.Offsetof(d.Shift))
	write(to, "mul.wide.u32 %%address, %s, %s", n, multiplier)
	write(to, "shr.u64 %%address, %%address, %s", shift)
	write(to, "cvt.u32.u64 %s, %%address", dst)
}

const (
	widthOffset = unsafe.Offsetof(arguments.Over) + unsafe.Offsetof(arguments.Over.Width)
	lanesOffset = unsafe.Offsetof(arguments.Over) + unsafe.Offsetof(arguments.Over.Count)
)

// run and individual return registers with the item's place in its tile.
func (c *compiler) run() string {
	if c.declare("%run", "b32") {
		c.divide(&c.start, "%run", "%item", "%width", widthOffset)
	}
	return "%run"
}

func (c *compiler) individual() string {
	if c.declare("%individual", "b32") {
		write(&c.start, "mul.lo.s32 %%individual, %s, %s", c.run(), c.argument("%width", "b32", widthOffset))
		write(&c.start, "sub.s32 %%individual, %%item, %%individual")
	}
	return "%individual"
}

func numbered(stem string, n any) string { return stem + fmt.Sprint(n) }

func registerOf(o bytecode.Operand) (name string, ok bool) {
	switch o.Space {
	case bytecode.Vector:
		return numbered("%v", o.At), true
	case bytecode.Scalar:
		return numbered("%s", o.At), true
	}
	return "", false
}

// value returns a register that holds an operand as a float64. It may use the temporary register number k.
func (c *compiler) value(o bytecode.Operand, k int) string {
	if name, ok := registerOf(o); ok {
		return name
	}
	to := numbered("%operand", k)
	switch o.Space {
	case bytecode.None:
		write(&c.body, "mov.b64 %s, 0", to)
	case bytecode.Index:
		write(&c.body, "cvt.rn.f64.s32 %s, %%i%d", to, o.At)
	case bytecode.Generation:
		write(&c.body, "cvt.rn.f64.u32 %s, %s", to, c.generation())
	case bytecode.Individual:
		write(&c.body, "cvt.rn.f64.u32 %s, %s", to, c.individual())
	case bytecode.Constant:
		return c.constant(o, to)
	default:
		return c.load(o, to)
	}
	return to
}

func (c *compiler) generation() string {
	if c.declare("%generation", "b32") {
		write(&c.setup, "ld.param.b32 %%generation, [formula_param_4]")
	}
	return "%generation"
}

// load copies an element to a temporary register, since the one that keeps it may be reused by the next operand.
func (c *compiler) load(o bytecode.Operand, temporary string) string {
	k := slices.Index(c.loaded[:], o)
	if k < 0 {
		k, c.oldest = c.oldest, (c.oldest+1)%maxLoaded
		if c.loaded[k] = o; c.Words>>o.Space&1 == 0 {
			write(&c.body, "ld.f64 %%loaded%d, [%s]", k, c.address(o))
		} else {
			write(&c.body, "ld.u32 %%word, [%s]", c.address(o))
			write(&c.body, "cvt.rn.f64.u32 %%loaded%d, %%word", k)
		}
	}
	write(&c.body, "mov.b64 %s, %%loaded%d", temporary, k)
	return temporary
}

// forget drops the elements that a write may have changed or moved. A rule's output may be any of its inputs.
func (c *compiler) forget(written bytecode.Operand) {
	for k, o := range c.loaded {
		if written.Space == bytecode.Index && written.At == o.Via || written.Space > bytecode.Vector {
			c.loaded[k] = bytecode.Operand{}
		}
	}
}

func (c *compiler) constants() string {
	return c.argument("%constants", "b64", unsafe.Offsetof(arguments.Constants))
}

func (c *compiler) constant(o bytecode.Operand, temporary string) string {
	from := c.constants()
	if o.Via != 0 {
		write(&c.body, "mad.wide.s32 %%address, %%i%d, 8, %s", o.Via, from)
		from = "%address"
	} else if c.held[heldConstant{o.At, false}] {
		held := numbered("%constant_", o.At)
		if c.declare(held, "b64") {
			write(&c.setup, "ld.f64 %s, [%s+%d]", held, from, 8*int64(o.At))
		}
		return held
	}
	write(&c.body, "ld.f64 %s, [%s+%d]", temporary, from, 8*int64(o.At))
	return temporary
}

// whole is as value, for a whole number that is wanted as an integer.
func (c *compiler) whole(o bytecode.Operand, k int) string {
	to := numbered("%whole", k)
	switch {
	case o.Space == bytecode.Index:
		return numbered("%i", o.At)
	case o.Space == bytecode.Constant && o.Via == 0 && c.held[heldConstant{o.At, true}]:
		if to = numbered("%whole_constant_", o.At); c.declare(to, "b32") {
			write(&c.setup, "ld.f64 %%result, [%s+%d]", c.constants(), 8*int64(o.At))
			write(&c.setup, "cvt.rzi.s32.f64 %s, %%result", to)
		}
	default:
		write(&c.body, "cvt.rzi.s32.f64 %s, %s", to, c.value(o, k))
	}
	return to
}

func (c *compiler) store(o bytecode.Operand, value string) {
	if c.Words>>o.Space&1 == 0 {
		write(&c.body, "st.f64 [%s], %s", c.address(o), value)
		return
	}
	c.apply("lane_ToWord", "%whole0", value)
	write(&c.body, "st.u32 [%s], %%whole0", c.address(o))
}

// address returns a register that points to the item's element in a row of a tensor.
func (c *compiler) address(o bytecode.Operand) string {
	size, perRun := 8>>(c.Words>>o.Space&1), c.PerRun>>o.Space&1 == 1
	element := numbered("%element_", o.Space)
	if c.declare(element, "b64") {
		offset, place := unsafe.Offsetof(arguments.Inputs)+8*uintptr(o.Space-bytecode.Point), "%item"
		switch o.Space {
		case bytecode.Array:
			offset = unsafe.Offsetof(arguments.Arrays)
		case bytecode.Output:
			offset = unsafe.Offsetof(arguments.Dst)
		default:
		}
		if perRun {
			place = c.run()
		}
		write(&c.start, "mad.wide.u32 %s, %s, %d, %s", element, place, size, c.argument(numbered("%tensor_", o.Space), "b64", offset))
	}
	row := numbered("%i", o.Via)
	switch {
	case o.Via == 0 && o.At == 0:
		return element
	case o.Via == 0:
		row = fmt.Sprint(o.At)
	case o.At == -1:
		// Formulas count from 1, so this is the usual case.
		first := element
		if element += "_before"; c.declare(element, "b64") {
			write(&c.start, "mad.wide.s32 %s, %s, -1, %s", element, c.rowBytes(size, perRun), first)
		}
	case o.At != 0:
		write(&c.body, "add.s32 %%word, %s, %d", row, o.At)
		row = "%word"
	}
	write(&c.body, "mad.wide.s32 %%address, %s, %s, %s", c.rowBytes(size, perRun), row, element)
	return "%address"
}

func (c *compiler) rowBytes(size int, perRun bool) string {
	name := fmt.Sprintf("%%row_%d_%t", size, perRun)
	if c.declare(name, "b32") {
		count := c.argument("%lanes", "b32", lanesOffset)
		if perRun {
			c.divide(&c.setup, name, count, "%width", widthOffset)
			count = name
		}
		write(&c.setup, "mul.lo.s32 %s, %s, %d", name, count, size)
	}
	return name
}
