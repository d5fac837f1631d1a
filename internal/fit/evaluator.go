package fit

import (
	"math"

	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/lane"
)

// mul rounds, so that no compiler fuses it with a sum.
func mul(a, b float64) float64 { return lane.Mul(a, b) }

func sqrt(a float64) float64 { return lane.Sqrt(a) }

// evaluator runs a program for one row at a time, and carries exact derivatives through it.
type evaluator struct {
	program *bytecode.Program
	machine bytecode.Machine
	// point holds the parameters and then the row.
	point, registers []float64
	// slopes holds, for each register, its derivative by each of the first count coordinates.
	slopes, next []float64
	count        int
	// lost holds what rounding has taken from each register, if the rows are compensated.
	lost []float64
}

func newEvaluator(p *bytecode.Program, count int) *evaluator {
	return &evaluator{
		program: p, count: count, point: make([]float64, p.Dim), registers: make([]float64, p.Vectors),
		slopes: make([]float64, p.Vectors*count), next: make([]float64, count), lost: make([]float64, p.Vectors),
	}
}

// value also leaves the derivatives in next.
func (e *evaluator) value(b []float64, data rows, row int) float64 {
	copy(e.point, b)
	for i, column := range data.columns {
		e.point[len(b)+i] = column[row]
	}
	m := &e.machine
	m.Start(e.program, 0)
	m.Views[bytecode.Vector].Data, m.Views[bytecode.Point].Data = e.registers, e.point
	for in := m.Advance(); in != nil; in = m.Advance() {
		x, y, z := e.read(in.A), e.read(in.B), e.read(in.C)
		v := bytecode.Functions[in.Op].Apply(x, y, z)
		var dx, dy, dz float64
		if e.count > 0 || data.compensated {
			dx, dy, dz = partials(in.Op, x, y, z, v)
		}
		if data.compensated {
			e.lost[in.Dst.At] = lostIn(in.Op, x, y, z, v) + e.passedOn(in.A, dx) + e.passedOn(in.B, dy) + e.passedOn(in.C, dz)
		}
		if e.count > 0 {
			clear(e.next)
			e.chain(in.A, dx)
			e.chain(in.B, dy)
			e.chain(in.C, dz)
			copy(e.slopes[int(in.Dst.At)*e.count:], e.next)
		}
		e.registers[in.Dst.At] = v
	}
	clear(e.next)
	e.chain(e.program.Result, 1)
	return e.read(e.program.Result) + e.passedOn(e.program.Result, 1)
}

// passedOn returns what an argument's rounding error does to a result.
func (e *evaluator) passedOn(o bytecode.Operand, partial float64) float64 {
	if o.Space != bytecode.Vector {
		return 0
	}
	return finiteOrZero(mul(partial, e.lost[o.At]))
}

func (e *evaluator) read(o bytecode.Operand) float64 {
	return e.machine.Views[o.Space].Data[e.machine.Position(o)]
}

// chain skips factors of 0, so that an infinite or undefined slope spoils only what depends on it.
func (e *evaluator) chain(o bytecode.Operand, partial float64) {
	switch at := int(o.At); {
	case partial == 0:
	case o.Space == bytecode.Point && at < e.count:
		e.next[at] += partial
	case o.Space == bytecode.Vector:
		for i, slope := range e.slopes[at*e.count:][:e.count] {
			if slope != 0 {
				e.next[i] += mul(partial, slope)
			}
		}
	}
}

// partials returns the derivatives of v = op(a, b, c).
func partials(op bytecode.Op, a, b, c, v float64) (da, db, dc float64) {
	switch op {
	case bytecode.Add:
		return 1, 1, 0
	case bytecode.Sub:
		return 1, -1, 0
	case bytecode.Mul:
		return b, a, 0
	case bytecode.Div:
		return 1 / b, -v / b, 0
	case bytecode.Mod:
		return 1, -math.Floor(a / b), 0
	case bytecode.Pow:
		if v != 0 {
			db = mul(v, lane.Log(a))
		}
		return mul(b, lane.Pow(a, b-1)), db, 0
	case bytecode.Min, bytecode.Max:
		return lane.Equal(v, a), lane.NotEqual(v, a), 0
	case bytecode.SinPi:
		d := mul(math.Pi, lane.CosPi(a, b))
		return mul(d, b), mul(d, a), 0
	case bytecode.CosPi:
		d := mul(-math.Pi, lane.SinPi(a, b))
		return mul(d, b), mul(d, a), 0
	case bytecode.SubSquare:
		return mul(2, a-b), mul(2, b-a), 0
	case bytecode.SubSquareAdd:
		return mul(2, a-b), mul(2, b-a), 1
	case bytecode.Select:
		return 0, lane.NotEqual(a, 0), lane.Equal(a, 0)
	case bytecode.MulAdd:
		return b, a, 1
	case bytecode.MulSub:
		return b, a, -1
	case bytecode.SubMul:
		return -b, -a, 1
	case bytecode.NegMulSub:
		return -b, -a, -1
	case bytecode.AddAdd:
		return 1, 1, 1
	default:
		return slope(op, a, v), 0, 0
	}
}

// slope returns the derivative of v = op(a), and 0 for steps and comparisons.
func slope(op bytecode.Op, a, v float64) float64 {
	switch op {
	case bytecode.Copy:
		return 1
	case bytecode.Neg:
		return -1
	case bytecode.Abs:
		return lane.Sign(a)
	case bytecode.Sqrt:
		return 0.5 / v
	case bytecode.Exp:
		return v
	case bytecode.Log:
		return 1 / a
	case bytecode.Log2:
		return math.Log2E / a
	case bytecode.Log10:
		return math.Log10E / a
	case bytecode.Sin:
		return lane.Cos(a)
	case bytecode.Cos:
		return -lane.Sin(a)
	case bytecode.Tan:
		return 1 + mul(v, v)
	case bytecode.Sinh:
		return lane.Cosh(a)
	case bytecode.Cosh:
		return lane.Sinh(a)
	case bytecode.Tanh:
		return 1 - mul(v, v)
	case bytecode.Asin:
		return 1 / sqrt(1-mul(a, a))
	case bytecode.Acos:
		return -1 / sqrt(1-mul(a, a))
	case bytecode.Atan:
		return 1 / (1 + mul(a, a))
	default:
		return 0
	}
}
