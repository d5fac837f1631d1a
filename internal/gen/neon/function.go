package neon

import (
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/gen/lanewise"
)

const vectorBytes = 16

// Row i's pointer is in Ri, and a pass's stride for it in R(strides+i).
const (
	mostRows  = 16
	strides   = 8
	done      = "R19" // lanes
	length    = "R20"
	pool      = "R21"
	temporary = "R22"
)

var sizes = types.SizesFor("gc", "arm64")

// A function is a loop being written as assembly.
type function struct {
	*lowering
	strings.Builder
	constants *constants
	// rows starts with the one that sets the length.
	rows    []string
	result  string
	offsets map[string]int64
	held    map[*value]int
}

// assemble keeps in registers as many of the values that do not vary as it can.
// The others are loaded or computed again for each vector.
func assemble(loop lanewise.Loop, shared *constants) (string, error) {
	l, err := lower(loop)
	if err != nil {
		return "", err
	}
	signature, err := types.Eval(token.NewFileSet(), nil, token.NoPos, loop.Signature)
	if err != nil {
		return "", err
	}
	for pinned := registers; pinned >= 0 && len(loop.Rows) <= mostRows; pinned-- {
		f := &function{lowering: l, constants: shared, offsets: map[string]int64{}, held: map[*value]int{}}
		f.open(signature.Type.(*types.Signature))
		if f.loop(pinned) {
			return f.String(), nil
		}
	}
	return "", errors.New("it needs too many registers")
}

func (f *function) line(format string, args ...any) { fmt.Fprintf(f, "\t"+format+"\n", args...) }

func (f *function) vector(i instruction, registers ...int) {
	f.line("%s", i.word(f.LaneSize, 0, registers...))
}

// open lays out the arguments as Go's ABI0 does, and loads the rows' pointers.
func (f *function) open(signature *types.Signature) {
	var size int64
	place := func(name string, kind types.Type, align int64) {
		f.offsets[name] = (size + align - 1) / align * align
		size = f.offsets[name] + sizes.Sizeof(kind)
	}
	for p := range signature.Params().Variables() {
		place(p.Name(), p.Type(), sizes.Alignof(p.Type()))
		if f.Rows[p.Name()] != nil {
			f.rows = append(f.rows, p.Name())
		}
	}
	for r := range signature.Results().Variables() {
		f.result = r.Name()
		if f.result == "" {
			f.result = "ret"
		}
		place(f.result, r.Type(), 8)
	}
	frame := 0
	if f.Pass {
		frame = vectorBytes * (len(f.rows) - 1)
	}
	fmt.Fprintf(f, "\nTEXT ·%sNEON(SB), NOSPLIT, $%d-%d\n", f.Name, frame, size)
	for i, name := range f.rows {
		f.line("MOVD %s_base+%d(FP), R%d", name, f.offsets[name], i)
		if f.Pass && i > 0 {
			f.stride(name, i)
		}
	}
	f.line("MOVD %s_len+8(FP), %s", f.rows[0], length)
	f.line("MOVD $neonConstants<>(SB), %s", pool)
	f.line("MOVD ZR, %s", done)
}

// stride turns an argument of length 1 into a vector on the stack, with a stride of 0.
func (f *function) stride(name string, i int) {
	f.line("MOVD $%d, R%d", vectorBytes, strides+i)
	f.line("MOVD %s_len+%d(FP), %s", name, f.offsets[name]+8, temporary)
	f.line("CMP $1, %s", temporary)
	f.line("BNE %sReady", name)
	f.line("VLD1R (R%d), [V%d.D2]", i, scratch)
	f.line("MOVD $%sVector-%d(SP), R%d", name, vectorBytes*i, i)
	f.line("FMOVQ F%d, (R%d)", scratch, i)
	f.line("MOVD ZR, R%d", strides+i)
	fmt.Fprintf(f, "%sReady:\n", name)
}

// loop reports whether the registers were enough. Stores come last, so an output may be an input.
func (f *function) loop(pinned int) bool {
	roots := []*value{f.of[f.Rare], f.of[f.Flag]}
	for _, name := range slices.Sorted(maps.Keys(f.Stores)) {
		roots = append(roots, f.of[f.Stores[name]])
	}
	var steady []*value
	for _, v := range f.order(roots) {
		for _, a := range v.args {
			if v.varies && a != nil && !a.varies && !slices.Contains(steady, a) {
				steady = append(steady, a)
			}
		}
	}
	if !f.compute(steady[:min(pinned, len(steady))]) {
		return false
	}
	if f.Flag != nil {
		f.vector(eor, flags, flags, flags)
	}
	f.line("B test")
	f.WriteString("loop:\n")
	if !f.compute(roots) {
		return false
	}
	if f.Rare != nil {
		f.anyLane(f.held[f.of[f.Rare]])
		f.line("BNE done")
	}
	if f.Flag != nil {
		f.vector(orr, flags, flags, f.held[f.of[f.Flag]])
	}
	f.advance()
	f.close()
	return true
}

// advance stores a vector of each output, and moves every row on.
func (f *function) advance() {
	lanes := int64(vectorBytes / f.LaneSize)
	for i, name := range f.rows {
		if n := f.Stores[name]; n != nil {
			f.line("FMOVQ F%d, (R%d)", f.held[f.of[n]], i)
		}
		if f.Pass && i > 0 {
			f.line("ADD R%d, R%d", strides+i, i)
		} else {
			f.line("ADD $%d, R%d", lanes*sizes.Sizeof(f.Rows[name]), i)
		}
	}
	f.line("ADD $%d, %s", lanes, done)
}

func (f *function) close() {
	f.WriteString("test:\n")
	f.line("CMP %s, %s", length, done)
	f.line("BLT loop")
	if f.Rare != nil {
		f.WriteString("done:\n")
	}
	if f.Pass {
		f.line("MOVD %s, %s+%d(FP)", done, f.result, f.offsets[f.result])
	}
	if f.Flag != nil {
		f.anyLane(flags)
		f.line("CSET NE, %s", temporary)
		f.line("MOVB %s, %s+%d(FP)", temporary, f.result, f.offsets[f.result])
	}
	f.line("RET")
}

// anyLane makes the condition NE hold if any bit of a register is set.
func (f *function) anyLane(r int) {
	f.vector(umaxv, scratch, r)
	f.line("FMOVS F%d, %s", scratch, temporary)
	f.line("CMPW $0, %s", temporary)
}

func (f *function) load(n *lanewise.Node, r int) {
	element, pointer := f.Rows[n.Name], slices.Index(f.rows, n.Name)
	switch {
	case n.Op == lanewise.Constant:
		f.line("FMOVQ %d(%s), F%d", f.constants.offset(n.Bits), pool, r)
	case n.Op == lanewise.Scalar:
		f.line("%s %s+%d(FP), F%d", sized(f.LaneSize, "FMOVS", "FMOVD"), n.Name, f.offsets[n.Name], r)
		f.vector(sized(f.LaneSize, dup4, dup8), r, r)
	case sizes.Sizeof(element) == int64(f.LaneSize):
		f.line("FMOVQ (R%d), F%d", pointer, r)
	case element == types.Typ[types.Float32]:
		f.line("FMOVD (R%d), F%d", pointer, r)
		f.vector(fcvtl, r, r)
	default:
		f.line("FMOVD (R%d), F%d", pointer, r)
		f.vector(uxtl, r, r)
	}
}
