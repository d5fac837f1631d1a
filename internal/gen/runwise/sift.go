package runwise

import (
	"github.com/mmcloughlin/avo/reg"
)

// sift needs AVX-512. It compresses in registers, since some processors are slow to do so into memory.
func (e *emitter) sift() {
	e.beginWith("sift", "func(values []float64, positions []uint32, costs []float64, bound float64) int")
	values, positions, costs, n := e.base("values"), e.base("positions"), e.base("costs"), e.counter()
	r, bound := e.newRun(e.length("costs"), double, double), e.broadcast(e.address("bound"))
	here, eight := e.half(e.repeat(0x0706050403020100)), e.half(e.words(8))
	e.VPMOVZXBD(here.(reg.VecVirtual).AsX(), here)
	r.eachVector(func(i reg.Register, tail bool) {
		c, below, kept, count := r.loadOr(at(costs, i, double), bound, tail), e.K(), e.YMM(), e.GP64()
		e.VCMPPD(less, bound, c, below)
		e.VCOMPRESSPD_Z(c, below, c)
		e.VPCOMPRESSD_Z(here, below, kept)
		r.store(c, at(values, n, double), tail)
		r.store(kept, at(positions, n, word), tail)
		e.KMOVW(below, count.As32())
		e.POPCNTL(count.As32(), count.As32())
		e.ADDQ(count, n)
		e.VPADDD(eight, here, here)
	})
	e.Store(n, e.ReturnIndex(0))
	e.end()
}
