package formula

import "github.com/esgpu/esgpu/internal/bytecode"

// Table declares constants that a formula is given when it is compiled: a list
// of any length, or a Matrix with any number of rows of n columns. The name alone is the first entry.
type Table struct {
	Name   string
	Matrix bool
}

// Code must not depend on an input's size or place, so each input has these among the constants.
const (
	lengthSlot = iota
	firstSlot  // its first value
	startSlot  // where its values are among the constants
	inputSlots
)

// expect defines a table whose slots begin at the given constant.
func (r *resolver) expect(t Table, slots int) {
	r.bind(t.Name, r.slot(slots+firstSlot)).table = &table{length: slots + lengthSlot, start: r.slot(slots + startSlot), matrix: t.Matrix}
}

// give appends a table's entries to p's constants, and fills its slots.
func give(p *bytecode.Program, slots int, entries []float64, matrix bool) {
	length, start := len(entries), len(p.Constants)
	if matrix {
		length, start = length/p.Dim, start-p.Dim // its address counts rows from 1
	}
	p.Constants[slots+lengthSlot], p.Constants[slots+startSlot] = float64(length), float64(start)
	if len(entries) > 0 {
		p.Constants[slots+firstSlot] = entries[0]
	}
	p.Constants = append(p.Constants, entries...)
}
