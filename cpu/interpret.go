package cpu

import (
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
)

// chunkLanes keeps a formula's registers in cache however wide the population is.
const chunkLanes = 1024

// chunkOf returns the most lanes in a chunk. Only a batch of one run has several.
func chunkOf(p *backend.Program, runs int) int {
	if lanes := padded(runs * p.Widest()); runs > 1 || lanes < chunkLanes {
		return lanes
	}
	return chunkLanes
}

// An interpreter runs objectives and rules, on a chunk of lanes at a time.
type interpreter struct {
	bytecode.Machine
	// over is the tensor whose individuals the lanes are, and share how many of them draw alike, in stream.
	over   backend.Tensor
	share  int
	stream uint32
	// The chunk is so many lanes, starting at from.
	from, lanes int
	// converted holds the spaces that a pass cannot use as they are.
	converted spaceSet
	conversion
	// inPlace holds the spaces of a rule that are the tensor it writes.
	inPlace spaceSet
	// plans has that of each formula that has met few lanes, and plan is the present one.
	plans map[*bytecode.Program]*stripPlan
	plan  *stripPlan
}

type spaceSet uint32

func setOf(s bytecode.Space) spaceSet { return 1 << (s % 32) }

func (set spaceSet) has(s bytecode.Space) bool { return set&setOf(s) != 0 }

// startChunk readies f for the lanes that begin at from, in rows that stop at end.
func (b *batch) startChunk(f *bytecode.Program, from, end int) {
	e := &b.interpreter
	e.from, e.lanes = from, min(b.chunk, end-from)
	e.Start(f, float64(b.generation))
	e.reserve(bytecode.Vector, f.Vectors)
	e.reserve(bytecode.Array, f.ArrayRows())
}

// reserve gives a space so many rows of the interpreter's own memory.
func (e *interpreter) reserve(space bytecode.Space, rows int) {
	v := &e.Views[space]
	if len(v.Data) < rows*e.lanes {
		v.Data = aligned[float64](rows * e.lanes)
	}
	v.Stride, v.Len = e.lanes, e.lanes
}

// view makes a space the chunk's lanes of a tensor of floats.
func (e *interpreter) view(space bytecode.Space, s *store) {
	v := &e.Views[space]
	v.Data, v.Stride, v.Len = s.floats[e.from:], s.stride, e.lanes
}

// execute runs the formula, whose first draw has the given purpose.
func (b *batch) execute(purpose uint32) {
	e := &b.interpreter
	for in := e.Advance(); in != nil; in = e.Advance() {
		switch {
		case in.Op >= wholeLoop:
			b.mark(in)
		case in.Op.Draws():
			b.sample(in, purpose)
			purpose++
		case e.converted != 0 && e.converted&(setOf(in.Dst.Space)|setOf(in.A.Space)|setOf(in.B.Space)|setOf(in.C.Space)) != 0:
			b.convertAndPass(in)
		case in.Op == bytecode.MulAdd && in.A.Via != 0 && in.B.Via != 0 && b.dot(in):
		default:
			if done := b.kernels.Begin(in.Op)(e.Read(in.Dst), e.Read(in.A), e.Read(in.B), e.Read(in.C)); done < e.lanes {
				b.kernels.Finish(in.Op, done, e.Read(in.Dst), e.Read(in.A), e.Read(in.B), e.Read(in.C))
			}
		}
	}
}

// dot does a whole loop that applies one row of a matrix in a single call, if in is the body of one.
func (b *batch) dot(in *bytecode.Instr) bool {
	e := &b.interpreter
	factors, first := e.Dot(in)
	if factors != nil {
		v := &e.Views[first.Space]
		b.kernels.Accumulate(e.Read(in.Dst), v.Data[e.Position(first)*v.Stride:], factors, v.Stride)
	}
	return factors != nil
}

func (b *batch) sample(in *bytecode.Instr, purpose uint32) {
	e := &b.interpreter
	dst, l := e.Read(in.Dst), b.layout(e.over)
	individual := l.individual[e.from:][:e.lanes]
	if e.share > 1 || e.stream != e.over.Stream {
		individual = e.sharers()
	}
	w0, w1, _, _ := b.draw(l.run[e.from:][:e.lanes], individual, purpose)
	if in.Op == bytecode.Uniform {
		b.kernels.Between(dst, w0, w1, 0, 1)
	} else {
		z := b.noise[0][:len(dst)]
		b.kernels.Normal(z, b.noise[1][:len(dst)], w0, w1)
		b.kernels.Widen(dst, z)
	}
	if e.converted.has(in.Dst.Space) {
		e.wrote(in.Dst)
	}
}
