package runwise

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// accumulate keeps the sums of a group of lanes in registers through all the rows.
func (e *emitter) accumulate() {
	const groupBytes = 16 * double // simd.Group
	e.begin("accumulate", "dst, rows, factors []float64, rowStride int")
	dst, lanes, rows, rowStride := e.base("dst"), e.length("dst"), e.base("rows"), e.number("rowStride")
	group := e.here("group")
	sums := make([]reg.VecVirtual, groupBytes/e.bytes)
	for k := range sums {
		sums[k] = e.load(operand.Mem{Base: dst, Disp: k * e.bytes})
	}
	row, factor, left := e.GP64(), e.base("factors"), e.length("factors")
	e.MOVQ(rows, row)
	term, v := e.here("term"), e.vector()
	e.VBROADCASTSD(operand.Mem{Base: factor}, v)
	for k, sum := range sums {
		product := e.vector()
		e.VMULPD(operand.Mem{Base: row, Disp: k * e.bytes}, v, product)
		e.VADDPD(sum, product, sum)
	}
	e.advance(row, rowStride, double)
	e.ADDQ(operand.U8(double), factor)
	e.DECQ(left)
	e.JG(term)
	for k, sum := range sums {
		e.VMOVUPD(sum, operand.Mem{Base: dst, Disp: k * e.bytes})
	}
	e.ADDQ(operand.U32(groupBytes), dst)
	e.ADDQ(operand.U32(groupBytes), rows)
	e.SUBQ(operand.U8(groupBytes/double), lanes)
	e.JG(group)
	e.end()
}
