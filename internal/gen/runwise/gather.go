package runwise

import (
	"fmt"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// gatherKernel writes the loop over runs. setup emits what precedes it, and returns what emits one run.
func (e *emitter) gatherKernel(name string, setup func(dst, src, picks, width reg.Register) func()) {
	e.begin(name, "dst, src []float64, picks []uint32, from, width int")
	dst, src, picks := e.base("dst"), e.base("src"), e.base("picks")
	from, width := e.number("from"), e.number("width")
	body := setup(dst, src, picks, width)
	e.eachRun("dst", width, func() {
		body()
		e.advance(dst, width, double)
		e.advance(picks, width, word)
		e.advance(src, from, double)
	})
	e.end()
}

// gatherByPermute picks from a run of at most 16 or 32 values, held in registers.
func (e *emitter) gatherByPermute(most int) {
	e.gatherKernel(fmt.Sprint("gatherFrom", most), func(dst, src, picks, width reg.Register) func() {
		r := e.newRun(width, double, double)
		var sixteen reg.Register
		if most > 16 {
			sixteen = e.repeat(16)
		}
		return func() {
			var table []reg.Register
			for n := range most / r.lanes {
				table = append(table, e.load(operand.Mem{Base: src, Disp: n * e.bytes}))
			}
			r.eachVector(func(i reg.Register, tail bool) {
				v := e.vector()
				e.VPMOVZXDQ(at(picks, i, word), v)
				if most > 16 {
					// Lanes that the first permutation masks off keep their pick for the second.
					low, high := e.K(), e.K()
					e.VPTESTNMQ(sixteen, v, low)
					e.KNOTB(low, high)
					e.VPERMI2PD(table[1], table[0], low, v)
					e.VPERMI2PD(table[3], table[2], high, v)
				} else {
					e.VPERMI2PD(table[1], table[0], v)
				}
				r.store(v, at(dst, i, double), tail)
			})
		}
	})
}

// gatherByLoad uses plain loads, which beat the gather instructions on many processors.
func (e *emitter) gatherByLoad() {
	e.gatherKernel("gatherByLoad", func(dst, src, picks, width reg.Register) func() {
		four := func(i reg.Register) {
			for n := 0; n < 4; n += 2 {
				first, second, v := e.GP64(), e.GP64(), e.XMM()
				e.MOVQ(at(picks, i, word).Offset(n*word), second)
				e.MOVL(second.As32(), first.As32())
				e.SHRQ(operand.U8(32), second)
				e.VMOVSD(at(src, first, double), v)
				e.VMOVHPD(at(src, second, double), v, v)
				e.VMOVUPD(v, at(dst, i, double).Offset(n*double))
			}
		}
		return func() { e.eachFour(width, four) }
	})
}

// eachFour needs a width of at least 4: picks past the end are not safe to follow, so
// the last four lanes overlap those before.
func (e *emitter) eachFour(width reg.Register, four func(i reg.Register)) {
	i, last := e.counter(), e.GP64()
	e.LEAQ(operand.Mem{Base: width, Disp: -4}, last)
	top := e.here("four")
	four(i)
	e.ADDQ(operand.U8(4), i)
	e.CMPQ(i, last)
	e.JL(top)
	four(last)
}
