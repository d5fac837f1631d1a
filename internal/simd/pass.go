package simd

import "github.com/esgpu/esgpu/internal/bytecode"

// A pass applies one formula operation and returns the number of lanes done. A
// vector pass stops short of lanes that need a slow path.
type pass func(dst, a, b, c []float64) int

// Pass sets dst to op(a, b, c), lane by lane. dst's length is a multiple of
// Group, and it may be one of the arguments. An argument of length 1 serves
// every lane, and those beyond op's arity are ignored.
func (k *Kernels) Pass(op bytecode.Op, dst, a, b, c []float64) {
	for {
		done := k.passes[op](dst, a, b, c)
		if done == len(dst) {
			return
		}
		end := (done + Group) &^ (Group - 1)
		passesPortable[op](dst[done:end], from(a, done), from(b, done), from(c, done))
		if end == len(dst) {
			return
		}
		dst, a, b, c = dst[end:], from(a, end), from(b, end), from(c, end)
	}
}

func from(argument []float64, i int) []float64 {
	if len(argument) <= 1 {
		return argument
	}
	return argument[i:]
}

func at(argument []float64, i int) float64 { return argument[min(i, len(argument)-1)] }
