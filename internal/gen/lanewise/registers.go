package lanewise

import (
	"reflect"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// fma is the node a×b + c, whose instruction depends on which argument it overwrites.
const fma = "FMA"

// A value is a node in one of the copies of an unrolled loop.
type value struct {
	*node
	copy int
}

// An allocator gives values registers as it emits their instructions. A value
// that does not vary stays in its home: memory, or a register kept for it.
type allocator struct {
	target
	context     *build.Context
	home        map[*node]operand.Op
	held        map[value]operand.Op
	uses        map[value]int
	free, masks []operand.Op
	// spare is the lowest that len(free) has been, and negative if registers ran out.
	spare int
}

func (a *allocator) emit(op string, operands ...operand.Op) {
	args := make([]reflect.Value, len(operands))
	for i, o := range operands {
		args[i] = reflect.ValueOf(o)
	}
	reflect.ValueOf(a.context).MethodByName(op).Call(args)
}

func (a *allocator) pool(mask bool) *[]operand.Op {
	if mask && a.avx512 {
		return &a.masks
	}
	return &a.free
}

func (a *allocator) take(mask bool) operand.Op {
	pool := a.pool(mask)
	if len(*pool) == 0 {
		a.spare = -1
		return reg.X0
	}
	r := (*pool)[0]
	*pool = (*pool)[1:]
	a.spare = min(a.spare, len(a.free))
	return r
}

func (a *allocator) give(r operand.Op, mask bool) { *a.pool(mask) = append(*a.pool(mask), r) }

func (a *allocator) find(v value) operand.Op {
	if v.varies {
		return a.held[v]
	}
	return a.home[v.node]
}

// used counts one use of v, and frees its register after the last.
func (a *allocator) used(v value) {
	if a.uses[v]--; v.varies && a.uses[v] == 0 {
		a.give(a.held[v], v.mask)
	}
}

// broadcasts reports whether n, which is at o, is best read as a single element.
// The linker aligns data to 32 bytes at most, so 64 would often span two cache lines.
func (a *allocator) broadcasts(n *node, o operand.Op) bool {
	return a.avx512 && n.op == constantLeaf && operand.IsMem(o)
}

// fetch copies n from where it is to a register.
func (a *allocator) fetch(n *node, from, to operand.Op) {
	if a.broadcasts(n, from) {
		a.emit("VBROADCASTSD", from, to)
	} else {
		a.emit("VMOVUPS", from, to)
	}
}

func commutes(op string) bool {
	return slices.ContainsFunc([]string{"VADD", "VMUL", "VPADD", "VPMUL", "VANDP", "VOR", "VXOR"},
		func(prefix string) bool { return strings.HasPrefix(op, prefix) })
}

// arrange picks v's instruction and orders its arguments, so that one in memory
// comes last and, if the first is overwritten, that one is no longer needed.
func (a *allocator) arrange(v value) (op string, args []value, overwrites bool) {
	for _, n := range v.args {
		args = append(args, value{n, v.copy})
	}
	inMemory := func(i int) bool { return operand.IsMem(a.find(args[i])) }
	dies := func(i int) bool { return args[i].varies && a.uses[args[i]] == 1 }
	switch {
	case v.op == fma && (dies(0) || dies(1)):
		if !dies(0) {
			args[0], args[1] = args[1], args[0]
		}
		if inMemory(1) {
			return "VFMADD132PD", []value{args[0], args[2], args[1]}, true
		}
		return "VFMADD213PD", args, true
	case v.op == fma:
		if inMemory(0) {
			args[0], args[1] = args[1], args[0]
		}
		return "VFMADD231PD", []value{args[2], args[0], args[1]}, true
	case commutes(v.op) && inMemory(0):
		args[0], args[1] = args[1], args[0]
	}
	return v.op, args, strings.HasPrefix(v.op, "VPTERNLOG")
}

// compute emits the instruction for v and returns the register that holds it.
func (a *allocator) compute(v value) operand.Op {
	op, args, overwrites := a.arrange(v)
	var operands, temporaries []operand.Op
	var dst operand.Op
	for i, arg := range args {
		o := a.find(arg)
		switch {
		case overwrites && i == 0 && arg.varies && a.uses[arg] == 1:
			dst, a.uses[arg] = o, 0
		case overwrites && i == 0:
			dst = a.take(false)
			a.fetch(arg.node, o, dst)
		case operand.IsMem(o) && (i < len(args)-1 || len(args) == 1):
			loaded := a.take(false)
			a.fetch(arg.node, o, loaded)
			operands, temporaries = append(operands, loaded), append(temporaries, loaded)
		case a.broadcasts(arg.node, o):
			operands, op = append(operands, o), op+"_BCST"
		default:
			operands = append(operands, o)
		}
	}
	for _, arg := range args {
		a.used(arg)
	}
	a.free = append(a.free, temporaries...)
	if dst == nil {
		dst = a.take(v.mask)
	}

	// Go's assembler wants the sources reversed, after any immediate or AVX2 mask.
	slices.Reverse(operands)
	if strings.HasPrefix(op, "VBLENDV") {
		operands = []operand.Op{operands[2], operands[0], operands[1]}
	}
	if v.imm != noImm {
		operands = slices.Insert(operands, 0, operand.Op(operand.U8(v.imm)))
	}
	a.emit(op, append(operands, dst)...)
	return dst
}
