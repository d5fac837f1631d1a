package runwise

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (e *emitter) accumulate() {
	e.begin("accumulate", "dst, rows, factors []float64, rowStride int")
	e.sumRows(e.load, func() reg.Register { return e.length("factors") }, func(factor reg.Register) { e.ADDQ(operand.U8(double), factor) },
		func(row operand.Mem, factor, sum reg.VecVirtual) {
			product := e.vector()
			e.VMULPD(row, factor, product)
			e.VADDPD(sum, product, sum)
		})
}

func (e *emitter) combineOne() {
	e.begin("combineOne", "dst, rows, factors []float64, count, rowStride, factorStride int")
	stride := e.number("factorStride")
	e.sumRows(func(operand.Mem) reg.VecVirtual { return e.zero() }, func() reg.Register { return e.number("count") },
		func(factor reg.Register) { e.advance(factor, stride, double) },
		func(row operand.Mem, factor, sum reg.VecVirtual) { e.VFMADD231PD(row, factor, sum) })
}

// sumRows keeps the sums of two groups of lanes in registers through all the rows, and then those of one if one is
// left. Each sum waits for its last term, so the more there are, the less of the processor is idle.
func (e *emitter) sumRows(first func(operand.Mem) reg.VecVirtual, count func() reg.Register, next func(factor reg.Register),
	add func(row operand.Mem, factor, sum reg.VecVirtual),
) {
	const group = 16 // simd.Group
	dst, lanes, rows, rowStride := e.base("dst"), e.length("dst"), e.base("rows"), e.number("rowStride")
	for _, size := range []int{2 * group, group} {
		again, done := e.here("groups"), e.newLabel("done")
		e.CMPQ(lanes, operand.U8(size))
		e.JL(done)
		sums := make([]reg.VecVirtual, size*double/e.bytes)
		for k := range sums {
			sums[k] = first(operand.Mem{Base: dst, Disp: k * e.bytes})
		}
		row, factor, left := e.GP64(), e.base("factors"), count()
		e.MOVQ(rows, row)
		term, v := e.here("term"), e.vector()
		e.VBROADCASTSD(operand.Mem{Base: factor}, v)
		for k, sum := range sums {
			add(operand.Mem{Base: row, Disp: k * e.bytes}, v, sum)
		}
		e.advance(row, rowStride, double)
		next(factor)
		e.DECQ(left)
		e.JG(term)
		for k, sum := range sums {
			e.VMOVUPD(sum, operand.Mem{Base: dst, Disp: k * e.bytes})
		}
		e.ADDQ(operand.U32(size*double), dst)
		e.ADDQ(operand.U32(size*double), rows)
		e.SUBQ(operand.U8(size), lanes)
		e.JMP(again)
		e.place(done)
	}
	e.end()
}
