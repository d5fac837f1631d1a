package bytecode

// View is the memory of one space: rows of Len values, Stride apart.
type View struct {
	Data        []float64
	Stride, Len int
}

// Machine holds the part of a program's state that all points share, and
// executes the instructions that touch nothing else. Its user does the rest.
type Machine struct {
	// Views is indexed by Space. The user sets those from Vector on, if it calls Read for them.
	Views [Spaces]View

	code []Instr
	next int
	// Views[Index] mirrors indices, so that every operand is read alike.
	indices []int
}

// NewMachine returns a machine at the start of p, in generation 0.
func NewMachine(p *Program) *Machine {
	m := &Machine{}
	m.Start(p, 0)
	return m
}

// Start goes to the first instruction of p. The zero Machine may be started.
func (m *Machine) Start(p *Program, generation float64) {
	if count := max(p.Indices, p.Scalars, 1); len(m.indices) < count {
		m.indices = make([]int, count)
		for space := range Vector {
			m.Views[space] = View{make([]float64, count), 1, 1}
		}
	}
	m.code, m.next = p.Code, 0
	m.Views[Constant].Data, m.Views[Generation].Data[0] = p.Constants, generation
}

// Advance runs up to the next instruction whose Dst varies, and returns it for
// the caller to execute. It returns nil at the end of the program.
func (m *Machine) Advance() *Instr {
	for code, next := m.code, m.next; next < len(code); {
		in := &code[next]
		next++
		if in.Dst.Varies() {
			m.next = next
			return in
		}
		jump := false
		switch in.Op {
		case Loop:
			jump = m.setIndex(in.Dst, m.value(in.A)) > m.value(in.B)
		case Next:
			m.indices[in.Dst.At]++
			m.Views[Index].Data[in.Dst.At]++
			jump = m.Views[Index].Data[in.Dst.At] <= m.value(in.B)
		case Goto:
			jump = true
		case Unless:
			jump = m.value(in.A) == 0
		case ToIndex:
			m.setIndex(in.Dst, m.value(in.A))
		case Offset:
			m.setIndex(in.Dst, float64(m.value(in.A)*m.value(in.B))+m.value(in.C))
		default:
			m.Views[Scalar].Data[in.Dst.At] = Functions[in.Op].Apply(m.value(in.A), m.value(in.B), m.value(in.C))
		}
		if jump {
			next = int(in.Jump)
		}
	}
	m.next = len(m.code)
	return nil
}

func (m *Machine) setIndex(dst Operand, v float64) float64 {
	m.indices[dst.At], m.Views[Index].Data[dst.At] = int(v), v
	return v
}

// value serves a space with one value in each row.
func (m *Machine) value(o Operand) float64 { return m.Views[o.Space].Data[m.Position(o)] }

// Position returns the row of its space that o refers to now.
func (m *Machine) Position(o Operand) int { return int(o.At) + m.indices[o.Via] }

// Read returns the row that o refers to now. It has length 1 if o does not vary.
func (m *Machine) Read(o Operand) []float64 {
	v := &m.Views[o.Space]
	at := m.Position(o) * v.Stride
	return v.Data[at : at+v.Len : at+v.Len]
}

// Eval returns an objective's value at x. It defines what the backends compute.
// noise gives the value of each Uniform or Normal instruction, numbered from 0
// in the order executed.
func (p *Program) Eval(x []float64, generation float64, noise func(op Op, draw uint32) float64) float64 {
	var m Machine
	m.Start(p, generation)
	p.run(&m, x, noise)
	return m.value(p.Result)
}

// EvalRows returns the rows of a rule that draws nothing, and whose one input is x.
func (p *Program) EvalRows(x []float64) []float64 {
	m := NewMachine(p)
	m.Views[Output].Data = make([]float64, p.Rows)
	p.run(m, x, nil)
	return m.Views[Output].Data
}

func (p *Program) run(m *Machine, x []float64, noise func(op Op, draw uint32) float64) {
	var draw uint32
	m.Views[Vector].Data, m.Views[Array].Data, m.Views[Point].Data = make([]float64, p.Vectors), make([]float64, p.ArrayRows()), x
	for in := m.Advance(); in != nil; in = m.Advance() {
		dst := &m.Views[in.Dst.Space].Data[m.Position(in.Dst)]
		if in.Op.Draws() {
			*dst = noise(in.Op, draw)
			draw++
			continue
		}
		*dst = Functions[in.Op].Apply(m.value(in.A), m.value(in.B), m.value(in.C))
	}
}

// Passes returns how many instructions with a varying Dst one evaluation executes.
func (p *Program) Passes() int {
	m, passes := NewMachine(p), 0
	for m.Advance() != nil {
		passes++
	}
	return passes
}
