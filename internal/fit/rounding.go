package fit

import (
	"math"

	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/stats"
)

// A polynomial in a timestamp is a small difference of huge terms, and rounding can hide its best fit. Rows that are
// compensated carry the rounding error of every sum and product along, which gives about twice the digits.

// needsCompensation reports whether rounding shows in the loss at a point.
func (p *Problem) needsCompensation(at point, data rows) bool {
	data.compensated = true
	return math.Abs(p.at(at.b, data).loss-at.loss) > mul(sameLoss/100, at.loss)+p.lossFloor(at.b, data)
}

// centre takes one more step, whether or not the loss falls. With compensated rows the spacing of the
// parameters' own values shows in the loss, and the lowest loss is not quite at the true minimum.
func (p *Problem) centre(at point) point {
	if p.all.compensated {
		if next := p.at(p.step(at.b, p.linearise(at, p.all, p.Loss), leastRidge), p.all); next.loss <= mul(at.loss, 1+sameLoss) {
			return next
		}
	}
	return at
}

// lostIn returns what rounding has taken from v = op(a, b, c), if that is made of sums, products and quotients.
func lostIn(op bytecode.Op, a, b, c, v float64) (lost float64) {
	inSum := func(a, b float64) float64 {
		sum := a + b
		part := sum - a
		return a - (sum - part) + (b - part)
	}
	inMulAdd := func(a, b, c float64) float64 { return math.FMA(a, b, -mul(a, b)) + inSum(mul(a, b), c) }
	switch op {
	case bytecode.Add:
		lost = inSum(a, b)
	case bytecode.Sub:
		lost = inSum(a, -b)
	case bytecode.AddAdd:
		lost = inSum(a, b) + inSum(a+b, c)
	case bytecode.Mul:
		lost = math.FMA(a, b, -v)
	case bytecode.Div:
		lost = math.FMA(-v, b, a) / b
	case bytecode.MulAdd:
		lost = inMulAdd(a, b, c)
	case bytecode.MulSub:
		lost = inMulAdd(a, b, -c)
	case bytecode.SubMul:
		lost = inMulAdd(-a, b, c)
	case bytecode.NegMulSub:
		lost = inMulAdd(-a, b, -c)
	case bytecode.SubSquare:
		lost = mul(mul(2, a-b), inSum(a, -b)) + inMulAdd(a-b, a-b, 0)
	case bytecode.SubSquareAdd:
		lost = mul(mul(2, a-b), inSum(a, -b)) + inMulAdd(a-b, a-b, c)
	default:
	}
	return finiteOrZero(lost)
}

func finiteOrZero(x float64) float64 {
	if stats.Finite(x) {
		return x
	}
	return 0
}
