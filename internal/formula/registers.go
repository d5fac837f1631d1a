package formula

import "github.com/esgpu/esgpu/internal/bytecode"

// allocateVectors renumbers p's vector registers so that values whose lives do
// not overlap share one, which keeps the working set in the cache.
func allocateVectors(p *bytecode.Program) {
	first, last := lifetimes(p)
	dying := make([][]int, len(p.Code)+1)
	for v, end := range last {
		dying[end] = append(dying[end], v)
	}
	assigned := make([]int32, p.Vectors)
	var free []int32
	p.Vectors = 0
	for i := range p.Code {
		in := &p.Code[i]
		// An instruction may write over an argument that it is the last to read.
		for _, v := range dying[i] {
			free = append(free, assigned[v])
		}
		if in.Dst.Space == bytecode.Vector && first[in.Dst.At] == i {
			if len(free) == 0 {
				free = append(free, int32(p.Vectors))
				p.Vectors++
			}
			assigned[in.Dst.At], free = free[len(free)-1], free[:len(free)-1]
		}
		for _, o := range [...]*bytecode.Operand{&in.Dst, &in.A, &in.B, &in.C} {
			if o.Space == bytecode.Vector {
				o.At = assigned[o.At]
			}
		}
	}
	if p.Result.Space == bytecode.Vector {
		p.Result.At = assigned[p.Result.At]
	}
}

// lifetimes returns the instruction that first writes each vector register,
// and the first that is free to write another value there.
func lifetimes(p *bytecode.Program) (first, last []int) {
	first, last = make([]int, p.Vectors), make([]int, p.Vectors)
	var loops []int // those open, outermost first
	touch := func(o bytecode.Operand, until int) {
		if o.Space != bytecode.Vector {
			return
		}
		// A value from before a loop is needed again on its next pass.
		for _, head := range loops {
			if head > first[o.At] {
				until = int(p.Code[head].Jump) - 1
				break
			}
		}
		last[o.At] = max(last[o.At], until)
	}
	for i, in := range p.Code {
		switch {
		case in.Op == bytecode.Loop:
			loops = append(loops, i)
		case in.Op == bytecode.Next:
			loops = loops[:len(loops)-1]
		case in.Dst.Space == bytecode.Vector && last[in.Dst.At] == 0:
			first[in.Dst.At] = i
		}
		touch(in.Dst, i+1)
		touch(in.A, i)
		touch(in.B, i)
		touch(in.C, i)
	}
	touch(p.Result, len(p.Code))
	return first, last
}
