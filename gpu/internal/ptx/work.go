package ptx

import (
	"fmt"
	"math"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// Work estimates the instructions that a thread executes for a formula.
func (l *Library) Work(p *bytecode.Program) int64 {
	const addressing = 3
	var each [len(bytecode.Functions)]int64
	for op := range each {
		each[op] = addressing + int64(l.splices[functionOf(bytecode.Op(op))].instructions)
	}
	// A Machine shows only the instructions that vary, so each of the others gets such a twin before it.
	traced, moved := *p, make([]int32, len(p.Code)+1)
	traced.Code = nil
	for i, in := range p.Code {
		if !in.Dst.Varies() {
			traced.Code = append(traced.Code, bytecode.Instr{Op: in.Op, Dst: bytecode.Operand{Space: bytecode.Vector}})
		}
		traced.Code = append(traced.Code, in)
		moved[i+1] = int32(len(traced.Code))
	}
	for i := range traced.Code {
		traced.Code[i].Jump = moved[traced.Code[i].Jump]
	}
	var (
		m    bytecode.Machine
		most int64
	)
	// A branch may depend on the generation.
	for _, generation := range []float64{0, math.MaxUint32} {
		work := int64(addressing)
		m.Start(&traced, generation)
		for in := m.Advance(); in != nil; in = m.Advance() {
			work += each[in.Op]
		}
		most = max(most, work)
	}
	return most
}

// The driver's compiler takes some seconds for a module at either limit, and its time grows with the square of the calls.
const maxOperations, maxCalls = 10_000, 1000

// CheckLength refuses formulas that would take too long to compile. A loop's body counts once.
func (l *Library) CheckLength(formulas []*bytecode.Program) error {
	var operations, calls int
	for _, p := range formulas {
		operations += len(p.Code)
		own := 0
		for _, in := range p.Code {
			// The assembler makes calls of these three.
			if in.Op == bytecode.Div || in.Op == bytecode.Mod || in.Op == bytecode.Sqrt || l.splices[functionOf(in.Op)].instructions > shortFunction {
				own++
			}
		}
		calls = max(calls, own)
	}
	if operations > maxOperations || calls > maxCalls {
		return fmt.Errorf("the driver would take too long to compile %d operations with %d divisions and functions; the most is %d with %d",
			operations, calls, maxOperations, maxCalls)
	}
	return nil
}
