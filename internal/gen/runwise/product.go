package runwise

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// octet and outputs are simd's Octet and ProductRows.
const octet, outputs = 8, 4

func (e *emitter) copyRows() {
	e.begin("copyRows", "dst, src []float64, rows, length, dstStride, srcStride int")
	dst, src, rows, length := e.base("dst"), e.base("src"), e.number("rows"), e.number("length")
	dstStride, srcStride := e.number("dstStride"), e.number("srcStride")
	row := e.here("row")
	i := e.counter()
	part := e.here("part")
	e.VMOVUPD(e.load(at(src, i, double)), at(dst, i, double))
	e.ADDQ(operand.U8(e.bytes/double), i)
	e.CMPQ(i, length)
	e.JL(part)
	e.advance(dst, dstStride, double)
	e.advance(src, srcStride, double)
	e.DECQ(rows)
	e.JG(row)
	e.end()
}

func (e *emitter) decayTriangle() {
	e.begin("decayTriangle", "dst, src []float64, rows, length, dstStride, srcStride int, decay float64")
	dst, src, rows, length := e.base("dst"), e.base("src"), e.number("rows"), e.number("length")
	dstStride, srcStride, decay := e.number("dstStride"), e.number("srcStride"), e.broadcast(e.address("decay"))
	row := e.here("row")
	r := e.newRun(length, double, double)
	r.eachVector(func(i reg.Register, tail bool) {
		v := e.vector()
		e.VMULPD(at(dst, i, double), decay, v)
		e.VADDPD(at(src, i, double), v, v)
		r.store(v, at(dst, i, double), tail)
	})
	e.advance(dst, dstStride, double)
	e.advance(src, srcStride, double)
	e.DECQ(length)
	e.DECQ(rows)
	e.JG(row)
	e.end()
}

// product keeps a block of sums in registers: a few vectors of lanes for each output. Each row is then loaded once for all outputs.
func (e *emitter) product(fused bool) {
	name, sizes := "product", []int{octet}
	if fused {
		name = "fusedProduct"
	}
	if e.wide() {
		sizes = []int{3 * octet, 2 * octet, octet}
	}
	e.begin(name, "dst, rows, factors []float64, count, dstStride, rowStride, factorStride, nextFactors int")
	dst, lanes, rows := e.base("dst"), e.length("dst"), e.base("rows")
	rowStride, factorStride, next := e.number("rowStride"), e.number("factorStride"), e.number("nextFactors")
	for _, size := range sizes {
		again, done := e.here("block"), e.newLabel("done")
		e.CMPQ(lanes, operand.U8(size-octet))
		e.JLE(done)
		var sums [outputs][]reg.VecVirtual
		for i := range sums {
			for range size * double / e.bytes {
				sums[i] = append(sums[i], e.zero())
			}
		}
		row, factor, left := e.GP64(), e.base("factors"), e.number("count")
		e.MOVQ(rows, row)
		term, place := e.here("term"), e.GP64()
		var values []reg.VecVirtual
		for k := range sums[0] {
			values = append(values, e.load(operand.Mem{Base: row, Disp: k * e.bytes}))
		}
		e.MOVQ(factor, place)
		for i := range sums {
			v := e.broadcast(operand.Mem{Base: place})
			e.advance(place, next, double)
			for k, sum := range sums[i] {
				if fused {
					e.VFMADD231PD(values[k], v, sum)
				} else {
					product := e.vector()
					e.VMULPD(values[k], v, product)
					e.VADDPD(sum, product, sum)
				}
			}
		}
		e.advance(row, rowStride, double)
		e.advance(factor, factorStride, double)
		e.DECQ(left)
		e.JG(term)
		e.MOVQ(dst, place)
		dstStride := e.number("dstStride")
		for i := range sums {
			for k, sum := range sums[i] {
				e.VMOVUPD(sum, operand.Mem{Base: place, Disp: k * e.bytes})
			}
			e.advance(place, dstStride, double)
		}
		e.ADDQ(operand.U32(size*double), dst)
		e.ADDQ(operand.U32(size*double), rows)
		e.SUBQ(operand.U8(size), lanes)
		e.JMP(again)
		e.place(done)
	}
	e.end()
}
