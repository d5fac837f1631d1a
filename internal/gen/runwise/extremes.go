package runwise

import (
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (e *emitter) extremes() {
	e.begin("extremes", "lowest, highest, costs []float64, width int")
	lowest, highest, costs, width := e.base("lowest"), e.base("highest"), e.base("costs"), e.number("width")
	r := e.newRun(width, double, double)
	top, bottom, zero := e.doubles(math.Inf(1)), e.doubles(math.Inf(-1)), e.zero()
	e.eachRun("lowest", operand.U8(1), func() {
		low, high := e.vector(), e.vector()
		e.VMOVAPD(top, low)
		e.VMOVAPD(bottom, high)
		r.eachVector(func(i reg.Register, tail bool) {
			c := r.loadOr(at(costs, i, double), top, tail)
			// In this order of operands, a NaN cost is passed over.
			e.VMINPD(low, c, low)
			if e.wide() {
				finite := e.K()
				e.VCMPPD(less, top, c, finite)
				e.VMAXPD(high, c, finite, high)
				return
			}
			// A true comparison is all ones, so this turns +Inf into a NaN.
			infinite := e.vector()
			e.VPCMPEQQ(top, c, infinite)
			e.VORPD(infinite, c, c)
			e.VMAXPD(high, c, high)
		})
		e.reduce(e.VMINPD, low)
		e.reduce(e.VMAXPD, high)
		e.storeExtreme(low, zero, costs, lowest)
		e.storeExtreme(high, zero, costs, highest)
		e.advance(costs, width, double)
	})
	e.end()
}

// storeExtreme appends v's first lane at dst. The portable loop keeps the first
// of equal costs, so a zero takes the sign of the run's first zero.
func (e *emitter) storeExtreme(v, zero reg.VecVirtual, costs, dst reg.Register) {
	done := e.newLabel("store")
	e.VUCOMISD(zero.AsX(), v.AsX())
	e.JNE(done)
	i, bits := e.counter(), e.GP64()
	top := e.here("seek")
	e.VMOVSD(at(costs, i, double), v.AsX())
	e.MOVQ(at(costs, i, double), bits)
	e.INCQ(i)
	e.ADDQ(bits, bits)
	e.JNZ(top)
	e.place(done)
	e.VMOVSD(v.AsX(), operand.Mem{Base: dst})
	e.ADDQ(operand.U8(double), dst)
}
