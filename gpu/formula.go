package gpu

import (
	"fmt"

	"github.com/esgpu/esgpu/gpu/internal/driver"
	"github.com/esgpu/esgpu/gpu/internal/ptx"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
)

// formulas is a program's objective and rules, made ready for the GPU.
type formulas struct {
	of map[*bytecode.Program]placedFormula
	// image is all their constants and code, which a batch uploads once.
	image []byte
	// registerBytes is the most scratch space that a formula takes for one run: its arrays, then the interpreter's registers.
	registerBytes int64
}

type placedFormula struct {
	kernel string // its own, or "" for the interpreter
	// constants and code are offsets in the image.
	constants, code driver.Pointer
}

func formulasOf(p *backend.Program) *formulas {
	all := &formulas{of: map[*bytecode.Program]placedFormula{}}
	all.add(p.Objective, p.Widest())
	for _, c := range p.Computes() {
		all.add(c.Formula, c.Dst.Width)
	}
	return all
}

func (all *formulas) add(p *bytecode.Program, width int) {
	f, known := all.of[p]
	if !known {
		f.kernel, _ = ptx.Builtin(p)
		f.constants = all.place(bytesOf(p.Constants))
		if f.kernel == "" {
			f.code = all.place(p.Encode())
		}
		all.of[p] = f
	}
	rows := p.ArrayRows()
	if f.kernel == "" {
		rows += p.Indices + p.Scalars + p.Vectors
	}
	all.registerBytes = max(all.registerBytes, backend.Tensor{Rows: rows, Width: width}.Bytes(1))
}

// place keeps constants aligned, since an instruction too is a multiple of 8 bytes.
func (all *formulas) place(data []byte) driver.Pointer {
	all.image = append(all.image, data...)
	return driver.Pointer(len(all.image) - len(data))
}

// passes returns the instructions that a thread executes for each formula.
func (all *formulas) passes() map[*bytecode.Program]int {
	counts := map[*bytecode.Program]int{}
	for p := range all.of {
		counts[p] = p.Passes()
	}
	return counts
}

// run launches p's own kernel, or else the interpreter, with p's constants between two lists of arguments.
func (b *batch) run(p *bytecode.Program, interpreter string, over backend.Tensor, before []any, after ...any) {
	f, known := b.formulas.of[p]
	if !known {
		b.err = fmt.Errorf("%s was given a formula that is not the program's", interpreter)
		return
	}
	args := append(append(before, b.image+f.constants), after...)
	if f.kernel == "" {
		f.kernel = interpreter
		registers := b.scratch + driver.Pointer(backend.Tensor{Rows: p.ArrayRows(), Width: over.Width}.Bytes(b.runs))
		args = append(args, b.image+f.code, len(p.Code), registers, p.Indices, p.Indices+p.Scalars)
	}
	b.perLane(f.kernel, over, b.passes[p], args...)
}

func (b *batch) evaluate(op backend.Evaluate) {
	if b.program.BlackBox != nil {
		b.evaluateBlackBox(op)
		return
	}
	b.run(b.program.Objective, "evaluate_bytecode", op.X, []any{op.Cost, op.X}, b.program.Sign(), b.scratch)
}

func (b *batch) compute(op backend.Compute) {
	var (
		spaces        [bytecode.Spaces]backend.Tensor
		tensors       []any
		words, perRun uint32
	)
	spaces[bytecode.Output] = op.Dst
	copy(spaces[bytecode.Point:], op.Inputs)
	for space := bytecode.Output; space < bytecode.Spaces; space++ {
		t := spaces[space]
		tensors = append(tensors, t)
		if t.Kind == backend.Uint32 {
			words |= 1 << space
		}
		if t.Width != op.Dst.Width {
			perRun |= 1 << space
		}
	}
	over := op.Dst
	over.Stream = op.DrawsIn()
	b.run(op.Formula, "compute_bytecode", over, tensors, words, perRun, max(op.Share, 1))
}
