package runwise

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// partialSums is the number that docs/numerics.md gives a sum across individuals.
const partialSums = 32

// A term returns a vector of what is summed. place gives its address in a row.
type term func(place func(row reg.Register) operand.Mem) reg.VecVirtual

func (e *emitter) mean() {
	e.begin("mean", "dst, src []float64, width int")
	src := e.base("src")
	e.means([]reg.Register{src}, func() term {
		return func(place func(reg.Register) operand.Mem) reg.VecVirtual { return e.load(place(src)) }
	})
}

func (e *emitter) covariance() {
	e.begin("covariance", "dst, x, y, meanX, meanY []float64, width int")
	x, y, meansX, meansY := e.base("x"), e.base("y"), e.base("meanX"), e.base("meanY")
	e.means([]reg.Register{x, y}, func() term {
		meanX, meanY := e.next(meansX), e.next(meansY)
		return func(place func(reg.Register) operand.Mem) reg.VecVirtual {
			a, b := e.load(place(x)), e.load(place(y))
			e.VSUBPD(meanX, a, a)
			e.VSUBPD(meanY, b, b)
			e.VMULPD(b, a, a)
			return a
		}
	})
}

// means writes the rest of a function that sets dst to each run's mean. startRun gives the run's terms.
func (e *emitter) means(rows []reg.Register, startRun func() term) {
	dst, width := e.base("dst"), e.number("width")
	r, divisor := e.newRun(width, double, double), e.zero()
	e.VCVTSI2SDQ(width, divisor.AsX(), divisor.AsX())
	e.VBROADCASTSD(divisor.AsX(), divisor)
	e.eachGroup("dst", func(g group) {
		collect := func(partials func(term) []reg.VecVirtual) {
			g.collect(func() reg.VecVirtual {
				sums := partials(startRun())
				for _, row := range rows {
					e.advance(row, width, double)
				}
				return r.fold(sums)
			})
		}
		collected := e.newLabel("collected")
		for vectors := 1; vectors*r.lanes <= partialSums; vectors++ {
			wider := e.newLabel("wider")
			e.CMPQ(width, operand.U8(vectors*r.lanes))
			e.JG(wider)
			collect(func(t term) []reg.VecVirtual { return r.narrowPartials(t, vectors) })
			e.JMP(collected)
			e.place(wider)
		}
		collect(r.widePartials)
		e.place(collected)
		sums := g.sums()
		// Narrow sums do not start at +0, which shows only as a total of -0.
		e.VADDPD(e.zero(), sums, sums)
		e.VDIVPD(divisor, sums, sums)
		g.put(sums, dst)
	})
	e.end()
}

// narrowPartials returns the partial sums of a run of so many vectors, in which no sum has two terms.
func (r run) narrowPartials(t term, vectors int) []reg.VecVirtual {
	sums := make([]reg.VecVirtual, vectors)
	for n := range sums {
		sums[n] = t(func(row reg.Register) operand.Mem { return operand.Mem{Base: row, Disp: n * r.bytes} })
	}
	r.clearPastEnd(sums[vectors-1])
	return sums
}

func (r run) widePartials(t term) []reg.VecVirtual {
	sums, tails := make([]reg.VecVirtual, partialSums/r.lanes), make([]operand.LabelRef, partialSums/r.lanes)
	for n := range sums {
		sums[n], tails[n] = r.zero(), r.newLabel("tail")
	}
	from := func(i reg.Register) reg.VecVirtual {
		return t(func(row reg.Register) operand.Mem { return at(row, i, double) })
	}
	tail := from(r.last)
	r.clearPastEnd(tail)
	i, top, done := r.counter(), r.here("block"), r.newLabel("summed")
	for n, sum := range sums {
		r.CMPQ(i, r.last)
		r.JE(tails[n])
		r.VADDPD(from(i), sum, sum)
		r.ADDQ(operand.U8(r.lanes), i)
	}
	r.JMP(top)
	for n, sum := range sums {
		r.place(tails[n])
		r.VADDPD(tail, sum, sum)
		r.JMP(done)
	}
	r.place(done)
	return sums
}

func (r run) clearPastEnd(tail reg.VecVirtual) {
	if r.wide() {
		r.VMOVAPD_Z(tail, r.mask, tail)
	} else {
		r.VANDPD(r.mask, tail, tail)
	}
}

// fold adds the upper half of the partial sums to the lower, until one vector is left. Those not given are zero.
func (r run) fold(sums []reg.VecVirtual) reg.VecVirtual {
	for half := partialSums / r.lanes / 2; half > 0; half /= 2 {
		for n := half; n < min(len(sums), 2*half); n++ {
			r.VADDPD(sums[n], sums[n-half], sums[n-half])
		}
	}
	return sums[0]
}
