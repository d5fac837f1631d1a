package runwise

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (e *emitter) combine() {
	e.begin("combine", "dst, rows, factors []float64, width, count, rowStride, factorStride int")
	dst, rows, factors, width := e.base("dst"), e.base("rows"), e.base("factors"), e.number("width")
	rowStride, factorStride := e.number("rowStride"), e.number("factorStride")
	r := e.newRun(width, double, double)
	e.eachRun("dst", width, func() {
		r.eachVector(func(i reg.Register, tail bool) {
			sum, row, factor, left := e.zero(), e.GP64(), e.GP64(), e.number("count")
			e.LEAQ(at(rows, i, double), row)
			e.MOVQ(factors, factor)
			top, v := e.here("term"), e.vector()
			e.VBROADCASTSD(operand.Mem{Base: factor}, v)
			e.VFMADD231PD(operand.Mem{Base: row}, v, sum)
			e.advance(row, rowStride, double)
			e.advance(factor, factorStride, double)
			e.DECQ(left)
			e.JG(top)
			r.store(sum, at(dst, i, double), tail)
		})
		e.ADDQ(operand.U8(double), factors)
		e.advance(rows, width, double)
		e.advance(dst, width, double)
	})
	e.end()
}
