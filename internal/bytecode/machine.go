package bytecode

// Machine holds the part of a program's state that all points share, and
// executes the instructions that touch nothing else. Its user does the rest.
type Machine struct {
	program    *Program
	next       int
	indices    []int
	scalars    []float64
	generation [1]float64
	// floats mirrors indices, so that any shared operand is a slice.
	floats []float64
}

// NewMachine returns a machine for p.
func NewMachine(p *Program) *Machine {
	indices := max(p.Indices, 1)
	return &Machine{
		program: p,
		indices: make([]int, indices),
		floats:  make([]float64, indices),
		scalars: make([]float64, p.Scalars),
	}
}

// Start goes back to the first instruction.
func (m *Machine) Start(generation float64) {
	m.next, m.generation[0] = 0, generation
}

// Advance runs up to the next instruction that writes a Vector register, and
// returns it for the caller to execute. It returns nil at the end of the program.
func (m *Machine) Advance() *Instr {
	code := m.program.Code
	for m.next < len(code) {
		in := &code[m.next]
		m.next++
		if in.Dst.Space == Vector {
			return in
		}
		if m.execute(in) {
			m.next = int(in.Jump)
		}
	}
	return nil
}

func (m *Machine) execute(in *Instr) (jump bool) {
	switch in.Op {
	case Loop:
		return m.setIndex(in.Dst, m.value(in.A)) > m.value(in.B)
	case Next:
		return m.setIndex(in.Dst, m.floats[in.Dst.At]+1) <= m.value(in.B)
	case Goto:
		return true
	case Unless:
		return m.value(in.A) == 0
	case ToIndex:
		m.setIndex(in.Dst, m.value(in.A))
	case Offset:
		m.setIndex(in.Dst, float64(m.value(in.A)*m.value(in.B))+m.value(in.C))
	default:
		m.scalars[in.Dst.At] = Functions[in.Op].Apply(m.value(in.A), m.value(in.B), m.value(in.C))
	}
	return false
}

func (m *Machine) setIndex(dst Operand, v float64) float64 {
	m.indices[dst.At], m.floats[dst.At] = int(v), v
	return v
}

func (m *Machine) value(o Operand) float64 { return m.Shared(o)[0] }

// Position returns the constant or coordinate that o refers to now.
func (m *Machine) Position(o Operand) int { return int(o.At) + m.indices[o.Via] }

// Shared returns an operand that does not vary, as a slice of length 1.
func (m *Machine) Shared(o Operand) []float64 {
	switch o.Space {
	case Constant:
		return m.program.Constants[m.Position(o):][:1]
	case Index:
		return m.floats[o.At:][:1]
	case Scalar:
		return m.scalars[o.At:][:1]
	default: // Generation, and None, whose value nothing uses
		return m.generation[:]
	}
}

// Eval returns the program's value at x. It defines what the backends compute.
// noise gives the value of each Uniform or Normal instruction, numbered from 0
// in the order executed.
func (p *Program) Eval(x []float64, generation float64, noise func(op Op, draw uint32) float64) float64 {
	m, vectors := NewMachine(p), make([]float64, p.Vectors)
	read := func(o Operand) float64 {
		switch o.Space {
		case Vector:
			return vectors[o.At]
		case Point:
			return x[m.Position(o)]
		default:
			return m.value(o)
		}
	}
	var draw uint32
	m.Start(generation)
	for in := m.Advance(); in != nil; in = m.Advance() {
		if in.Op == Uniform || in.Op == Normal {
			vectors[in.Dst.At] = noise(in.Op, draw)
			draw++
			continue
		}
		vectors[in.Dst.At] = Functions[in.Op].Apply(read(in.A), read(in.B), read(in.C))
	}
	return read(p.Result)
}
