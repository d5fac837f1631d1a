package runwise

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// keysAtOnce is how many keys share each load of a cost. It fills AVX2's registers.
const keysAtOnce = 24

func (e *emitter) countBelow() {
	e.begin("countBelow", "counts []uint32, keys, costs []float64")
	dst, keys, costs, total := e.base("counts"), e.base("keys"), e.base("costs"), e.length("costs")
	r := e.newRun(e.length("keys"), double, word)
	var one reg.Register
	if e.wide() {
		one = e.half(e.words(1))
	}
	r.eachBlock(dst, func(i reg.Register) []reg.Register {
		var held, counts []reg.VecVirtual
		for n := range keysAtOnce / r.lanes {
			held, counts = append(held, e.load(at(keys, i, double).Offset(n*e.bytes))), append(counts, e.zero())
		}
		e.eachIndex(total, func(j reg.Register) {
			cost := e.vector()
			e.VBROADCASTSD(at(costs, j, double), cost)
			for n, count := range counts {
				if e.wide() {
					below := e.K()
					e.VCMPPD(less, held[n], cost, below)
					e.VPADDD(one, e.half(count), below, e.half(count))
				} else {
					below := e.vector()
					e.VCMPPD(less, held[n], cost, below)
					e.VPSUBQ(below, count, count)
				}
			}
		})
		var results []reg.Register
		for _, count := range counts {
			if !e.wide() {
				// AVX2 has counted in 64 bits, the size of its comparisons.
				upper := e.XMM()
				e.VEXTRACTF128(operand.U8(1), count, upper)
				e.VSHUFPS(operand.U8(0b10_00_10_00), upper, count.AsX(), count.AsX())
			}
			results = append(results, e.half(count))
		}
		return results
	})
	e.end()
}
