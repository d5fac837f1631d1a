package runwise

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// wheelSize is lane.WheelSize.
const wheelSize = 1 << 30

// wheel adds in another order than the portable loop, which is sound because every sum is exact.
func (e *emitter) wheel() {
	e.begin("wheel", "marks []uint32, weights []float64, width int")
	marks, weights, width := e.base("marks"), e.base("weights"), e.number("width")
	in, out := e.newRun(width, double, double), e.newRun(width, double, word)
	size, zero := e.doubles(wheelSize), e.zero()
	e.eachRun("marks", width, func() {
		total, pitch := e.zero(), e.vector()
		in.eachVector(func(i reg.Register, tail bool) {
			e.VADDPD(in.loadOr(at(weights, i, double), zero, tail), total, total)
		})
		e.reduce(e.VADDPD, total)
		e.VDIVSD(total.AsX(), size.AsX(), pitch.AsX())
		e.VBROADCASTSD(pitch.AsX(), pitch)
		carry := e.zero()
		out.eachVector(func(i reg.Register, tail bool) {
			own, sums := e.load(at(weights, i, double)), e.vector()
			e.scan(own, zero)
			e.VADDPD(own, carry, sums)
			if !tail {
				e.repeatLast(own)
				e.VADDPD(own, carry, carry)
			}
			e.VMULPD(pitch, sums, sums)
			if e.wide() {
				e.VCVTPD2DQ(sums, e.half(sums))
			} else {
				e.VCVTPD2DQY(sums, e.half(sums))
			}
			out.store(e.half(sums), at(marks, i, word), tail)
		})
		e.advance(marks, width, word)
		e.advance(weights, width, double)
	})
	e.end()
}

// scan replaces v's lanes by their running sums.
func (e *emitter) scan(v, zero reg.Register) {
	shifted := e.vector()
	if e.wide() {
		for by := 1; by < 8; by *= 2 {
			e.VALIGNQ(operand.U8(8-by), zero, v, shifted)
			e.VADDPD(shifted, v, v)
		}
		return
	}
	e.VUNPCKLPD(v, zero, shifted)
	e.VADDPD(shifted, v, v)
	e.VPERMPD(operand.U8(0b01_01_01_01), v, shifted)
	e.VBLENDPD(operand.U8(0b0011), zero, shifted, shifted)
	e.VADDPD(shifted, v, v)
}

func (e *emitter) repeatLast(v reg.Register) {
	e.VPERMPD(operand.U8(0xff), v, v)
	if e.wide() {
		e.VSHUFF64X2(operand.U8(0xff), v, v, v)
	}
}
