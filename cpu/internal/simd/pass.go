package simd

import "github.com/esgpu/esgpu/internal/bytecode"

// A pass applies one formula operation and returns the number of lanes done. A
// vector pass stops short of lanes that need a slow path.
type pass func(dst, a, b, c []float64) int

// Pass sets dst to op(a, b, c), lane by lane. dst's length is a multiple of
// Group, and it may be one of the arguments. An argument of length 1 serves
// every lane, and those beyond op's arity are ignored.
func (k *Kernels) Pass(op bytecode.Op, dst, a, b, c []float64) {
	if done := k.Begin(op)(dst, a, b, c); done < len(dst) {
		k.Finish(op, done, dst, a, b, c)
	}
}

// Begin returns the first half of Pass, for a caller whose rows are so short that another call would show.
func (k *Kernels) Begin(op bytecode.Op) func(dst, a, b, c []float64) (done int) { return k.passes[op] }

// Finish completes a Pass of which so many lanes are done.
func (k *Kernels) Finish(op bytecode.Op, done int, dst, a, b, c []float64) {
	for done < len(dst) {
		end := (done + Group) &^ (Group - 1)
		passesPortable[op](dst[done:end], from(a, done), from(b, done), from(c, done))
		if end == len(dst) {
			return
		}
		dst, a, b, c = dst[end:], from(a, end), from(b, end), from(c, end)
		done = k.passes[op](dst, a, b, c)
	}
}

func from(argument []float64, i int) []float64 {
	if len(argument) <= 1 {
		return argument
	}
	return argument[i:]
}

func at(argument []float64, i int) float64 { return argument[min(i, len(argument)-1)] }
