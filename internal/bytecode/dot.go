package bytecode

// Dot is for a MulAdd that Advance has just returned. If it is all the work of a
// loop, adding consecutive constants times consecutive rows to a register, Dot
// leaves the loop and returns the constants of this pass and the later ones, and
// where the rows start. The caller then adds the products, in order. Otherwise it returns nil.
func (m *Machine) Dot(in *Instr) (factors []float64, rows Operand) {
	factor, rows := in.A, in.B
	if factor.Space != Constant {
		factor, rows = rows, factor
	}
	if factor.Space != Constant || factor.Via == 0 || rows.Space <= Vector || in.Dst.Space != Vector || in.C != in.Dst ||
		m.next == len(m.code) || m.code[m.next].Op != Next {
		return nil, rows
	}
	end := &m.code[m.next]
	counter, body := end.Dst, m.code[end.Jump:m.next-1]
	factorSteps, rowSteps := factor.Via == counter.At, rows.Via == counter.At
	for i := range body {
		offset := &body[i]
		if offset.Op != Offset || !m.stepsByOne(offset, counter, body) {
			return nil, rows
		}
		factorSteps, rowSteps = factorSteps || factor.Via == offset.Dst.At, rowSteps || rows.Via == offset.Dst.At
	}
	if !factorSteps || !rowSteps {
		return nil, rows
	}
	m.next++
	return m.Views[Constant].Data[m.Position(factor):][:int(m.value(end.B)-m.value(counter))+1], rows
}

// stepsByOne reports whether an Offset, in a loop's body of nothing but those, is the counter plus a fixed amount.
func (m *Machine) stepsByOne(offset *Instr, counter Operand, body []Instr) bool {
	fixed := func(o Operand) bool {
		for i := range body {
			if body[i].Dst == o {
				return false
			}
		}
		return o != counter && o.Via == 0
	}
	if offset.C == counter {
		return fixed(offset.A) && fixed(offset.B)
	}
	return offset.A == counter && fixed(offset.B) && m.value(offset.B) == 1 && fixed(offset.C)
}
