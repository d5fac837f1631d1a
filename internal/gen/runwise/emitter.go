package runwise

import (
	"fmt"
	"log"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The sizes of elements, in bytes.
const (
	word   = 4
	double = 8
)

// less is VCMPPD's predicate that is false for NaN.
const less = operand.U8(0x11)

// An emitter writes functions for one vector width.
type emitter struct {
	*build.Context
	suffix string
	bytes  int
	window operand.Mem
	labels int
}

func (e *emitter) wide() bool { return e.bytes == 64 }

func (e *emitter) begin(name, parameters string) { e.beginWith(name, "func("+parameters+")") }

func (e *emitter) beginWith(name, signature string) {
	e.Function(name + e.suffix)
	e.Attributes(attr.NOSPLIT)
	e.Pragma("noescape")
	e.SignatureExpr(signature)
	e.labels = 0
}

func (e *emitter) end() {
	e.VZEROUPPER()
	e.RET()
}

func (e *emitter) base(name string) reg.Register   { return e.Load(e.Param(name).Base(), e.GP64()) }
func (e *emitter) length(name string) reg.Register { return e.Load(e.Param(name).Len(), e.GP64()) }
func (e *emitter) number(name string) reg.Register { return e.Load(e.Param(name), e.GP64()) }

// address returns where a parameter is.
func (e *emitter) address(name string) operand.Mem {
	parameter, err := e.Param(name).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return parameter.Addr
}

func (e *emitter) newLabel(name string) operand.LabelRef {
	e.labels++
	return operand.LabelRef(fmt.Sprint(name, e.labels))
}

func (e *emitter) place(l operand.LabelRef) { e.Label(string(l)) }

func (e *emitter) here(name string) operand.LabelRef {
	l := e.newLabel(name)
	e.place(l)
	return l
}

func (e *emitter) counter() reg.Register {
	i := e.GP64()
	e.XORQ(i, i)
	return i
}

func at(base, index reg.Register, size uint8) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: size}
}

func (e *emitter) advance(pointer, n reg.Register, size uint8) { e.LEAQ(at(pointer, n, size), pointer) }

func (e *emitter) vector() reg.VecVirtual {
	if e.wide() {
		return e.ZMM()
	}
	return e.YMM()
}

// half returns the part of v that holds one word for each of v's doubles.
func (e *emitter) half(v reg.VecVirtual) reg.Register {
	if e.wide() {
		return v.AsY()
	}
	return v.AsX()
}

func (e *emitter) zero() reg.VecVirtual {
	v := e.vector()
	e.VXORPD(v, v, v)
	return v
}

func (e *emitter) load(m operand.Mem) reg.VecVirtual {
	v := e.vector()
	e.VMOVUPD(m, v)
	return v
}

func (e *emitter) broadcast(m operand.Mem) reg.VecVirtual {
	v := e.vector()
	e.VBROADCASTSD(m, v)
	return v
}

// next returns a run's value in every lane, and moves on to the next run's.
func (e *emitter) next(values reg.Register) reg.VecVirtual {
	v := e.broadcast(operand.Mem{Base: values})
	e.ADDQ(operand.U8(double), values)
	return v
}

func (e *emitter) repeat(bits uint64) reg.VecVirtual {
	r, v := e.GP64(), e.vector()
	e.MOVQ(operand.U64(bits), r)
	e.VMOVQ(r, v.AsX())
	e.VPBROADCASTQ(v.AsX(), v)
	return v
}

func (e *emitter) doubles(x float64) reg.VecVirtual { return e.repeat(math.Float64bits(x)) }
func (e *emitter) words(x uint32) reg.VecVirtual    { return e.repeat(uint64(x)<<32 | uint64(x)) }

// reduce leaves the combination of all v's doubles in its first.
func (e *emitter) reduce(combine func(...operand.Op), v reg.VecVirtual) {
	t := e.YMM()
	if e.wide() {
		e.VEXTRACTF64X4(operand.U8(1), v, t)
		combine(t, v.AsY(), v.AsY())
	}
	e.VEXTRACTF128(operand.U8(1), v.AsY(), t.AsX())
	combine(t.AsX(), v.AsX(), v.AsX())
	e.VUNPCKHPD(v.AsX(), v.AsX(), t.AsX())
	combine(t.AsX(), v.AsX(), v.AsX())
}
