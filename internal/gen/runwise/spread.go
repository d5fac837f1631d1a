package runwise

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (e *emitter) spread() {
	e.begin("spread", "dst, values []float64, width int")
	dst, values, width := e.base("dst"), e.base("values"), e.number("width")
	r := e.newRun(width, double, double)
	e.eachRun("values", operand.U8(1), func() {
		v := e.vector()
		e.VBROADCASTSD(operand.Mem{Base: values}, v)
		r.eachVector(func(i reg.Register, tail bool) { r.store(v, at(dst, i, double), tail) })
		e.ADDQ(operand.U8(double), values)
		e.advance(dst, width, double)
	})
	e.end()
}
