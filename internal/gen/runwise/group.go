package runwise

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A group is as many runs as a vector has doubles. Each leaves a vector in the
// stack frame, and they are reduced together, for a few instructions a run.
type group struct {
	*emitter
	frame, count reg.Register
}

// eachGroup repeats body until the groups have used up the named row, which has a value per run.
func (e *emitter) eachGroup(row string, body func(g group)) {
	g, left, size := group{e, e.GP64(), e.GP64()}, e.length(row), e.bytes/double
	e.LEAQ(e.AllocLocal((size+1)*e.bytes).Offset(e.bytes-1), g.frame)
	e.ANDQ(operand.I8(-e.bytes), g.frame)
	// What a short group finds in the frame is not stored, but a denormal would be slow.
	zero := e.zero()
	for i := range size {
		e.VMOVAPD(zero, g.slot(i))
	}
	top := e.here("group")
	e.MOVQ(operand.U32(size), g.count)
	e.CMPQ(left, g.count)
	e.CMOVQLT(left, g.count)
	body(g)
	e.SUBQ(g.count, left)
	e.JG(top)
}

func (g group) slot(i int) operand.Mem { return operand.Mem{Base: g.frame, Disp: i * g.bytes} }

// collect keeps the vector that body returns for each run.
func (g group) collect(body func() reg.VecVirtual) {
	slot, left := g.GP64(), g.GP64()
	g.MOVQ(g.frame, slot)
	g.MOVQ(g.count, left)
	top := g.here("member")
	g.VMOVAPD(body(), operand.Mem{Base: slot})
	g.ADDQ(operand.U8(g.bytes), slot)
	g.DECQ(left)
	g.JNZ(top)
}

// sums returns the sum of each run's vector, whose upper half is added to its lower until one double is left.
func (g group) sums() reg.VecVirtual {
	// The last step interleaves two vectors, so the even runs go first.
	var vectors []reg.VecVirtual
	for parity := range 2 {
		for i := parity; i < g.bytes/double; i += 2 {
			vectors = append(vectors, g.load(g.slot(i)))
		}
	}
	for len(vectors) > 1 {
		half := len(vectors) / 2
		for i := range half {
			vectors[i] = g.addHalves(vectors[2*i], vectors[2*i+1], half)
		}
		vectors = vectors[:half]
	}
	return vectors[0]
}

// addHalves packs the runs of a and b, which have 2×half doubles each, into one vector.
func (g group) addHalves(a, b reg.VecVirtual, half int) reg.VecVirtual {
	lower, upper := g.vector(), g.vector()
	switch {
	case half == 1:
		g.VUNPCKLPD(b, a, lower)
		g.VUNPCKHPD(b, a, upper)
	case !g.wide():
		g.VPERM2F128(operand.U8(0x20), b, a, lower)
		g.VPERM2F128(operand.U8(0x31), b, a, upper)
	case half == 2:
		g.VSHUFF64X2(operand.U8(0b10_00_10_00), b, a, lower)
		g.VSHUFF64X2(operand.U8(0b11_01_11_01), b, a, upper)
	default:
		g.VSHUFF64X2(operand.U8(0b01_00_01_00), b, a, lower)
		g.VSHUFF64X2(operand.U8(0b11_10_11_10), b, a, upper)
	}
	g.VADDPD(upper, lower, lower)
	return lower
}

// put appends a double for each run at dst.
func (g group) put(v reg.VecVirtual, dst reg.Register) {
	short, done, m := g.newLabel("short"), g.newLabel("stored"), operand.Mem{Base: dst, Scale: double}
	g.CMPQ(g.count, operand.U8(g.bytes/double))
	g.JL(short)
	g.VMOVUPD(v, m)
	g.JMP(done)
	g.place(short)
	g.newRun(g.count, double, double).store(v, m, true)
	g.place(done)
	g.advance(dst, g.count, double)
}
