package runwise

import (
	"github.com/mmcloughlin/avo/operand"
)

// equal is VCMPPD's predicate that is false for NaN.
const equal = operand.U8(0)

// locate reads the whole run backwards, since leaving early would be mispredicted.
// A match past the run's end needs no mask: the run's own comes before it.
func (e *emitter) locate() {
	e.begin("locate", "lanes, runs []uint32, lowest, costs []float64, width int")
	dst, runs, lowest, costs, width := e.base("lanes"), e.base("runs"), e.base("lowest"), e.base("costs"), e.number("width")
	lanes, last := e.bytes/double, e.GP64()
	e.LEAQ(operand.Mem{Base: width, Disp: -1}, last)
	e.ANDQ(operand.I8(-lanes), last)
	e.eachRun("runs", operand.U8(1), func() {
		first, i, matches, found, low := e.GP64(), e.GP64(), e.GP64(), e.GP64(), e.vector()
		e.MOVL(operand.Mem{Base: runs}, first.As32())
		e.VBROADCASTSD(at(lowest, first, double), low)
		e.IMULQ(width, first)
		e.LEAQ(at(first, last, 1), i)
		e.MOVQ(first, found)
		top := e.here("vector")
		if e.wide() {
			k := e.K()
			e.VCMPPD(equal, at(costs, i, double), low, k)
			e.KMOVW(k, matches.As32())
		} else {
			v := e.vector()
			e.VCMPPD(equal, at(costs, i, double), low, v)
			e.VMOVMSKPD(v, matches.As32())
		}
		e.TZCNTQ(matches, matches) // carries if there is no match
		e.LEAQ(at(matches, i, 1), matches)
		e.CMOVQCC(matches, found)
		e.SUBQ(operand.U8(lanes), i)
		e.CMPQ(i, first)
		e.JGE(top)
		e.MOVL(found.As32(), operand.Mem{Base: dst})
		e.ADDQ(operand.U8(word), dst)
		e.ADDQ(operand.U8(word), runs)
	})
	e.end()
}
