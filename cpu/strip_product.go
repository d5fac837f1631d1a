package cpu

import (
	"math"
	"slices"

	"github.com/esgpu/esgpu/cpu/internal/simd"
	"github.com/esgpu/esgpu/internal/bytecode"
)

// A matrixProduct is the start of a loop's body that applies one row of a constant matrix to a vector, as in a rotation.
// A strip does that for several rows at once.
type matrixProduct struct {
	// sum is the register that gets the result, and rows the first of count rows that it is made of.
	sum, rows bytecode.Operand
	count     int
	// The factors for a turn begin at the counter times stride, plus first.
	stride, first int
}

// matrixProductOf returns nil unless before is just that, and after is nothing but passes that do not need its indices.
func (e *interpreter) matrixProductOf(f *bytecode.Program, counter bytecode.Operand, before, after []bytecode.Instr) *matrixProduct {
	ops := []bytecode.Op{bytecode.Offset, bytecode.Copy, bytecode.Loop, bytecode.Offset, bytecode.MulAdd, bytecode.Next}
	if !slices.EqualFunc(before, ops, func(in bytecode.Instr, op bytecode.Op) bool { return in.Op == op }) {
		return nil
	}
	row, start, loop, entry, term := before[0], before[1], before[2], before[3], before[4]
	factor, rows := term.A, term.B
	if factor.Space != bytecode.Constant {
		factor, rows = rows, factor
	}
	whole := func(o bytecode.Operand) int { return int(f.Constants[o.At]) }
	needsIndices := func(in bytecode.Instr) bool {
		return !in.Dst.Varies() || slices.ContainsFunc([]bytecode.Operand{in.Dst, in.A, in.B, in.C}, func(o bytecode.Operand) bool {
			return o == row.Dst || o.Via == row.Dst.At
		})
	}
	switch {
	case slices.ContainsFunc([]bytecode.Operand{row.B, row.C, start.A, loop.A, loop.B, entry.B}, func(o bytecode.Operand) bool { return !known(o) }),
		row.A != counter || entry.A != loop.Dst || whole(entry.B) != 1 || entry.C != row.Dst || whole(loop.B) < whole(loop.A),
		start.Dst.Space != bytecode.Vector || math.Float64bits(f.Constants[start.A.At]) != 0 || term.Dst != start.Dst || term.C != start.Dst,
		factor.Space != bytecode.Constant || factor.Via != entry.Dst.At || whole(row.B) < 0,
		rows.Space <= bytecode.Vector || rows.Via != loop.Dst.At || e.converted.has(rows.Space),
		slices.ContainsFunc(after, needsIndices):
		return nil
	}
	rows.At, rows.Via = rows.At+int32(whole(loop.A)), 0
	return &matrixProduct{start.Dst, rows, whole(loop.B) - whole(loop.A) + 1, whole(row.B), whole(row.C) + whole(loop.A) + int(factor.At)}
}

// multiply gives v the sums for a strip.
func (b *batch) multiply(v *stripValue, p *matrixProduct, from, turns int) {
	e, lanes := &b.interpreter, b.lanes(b.interpreter.over)
	view, sums, stride := &e.Views[p.rows.Space], v.fresh(turns, lanes), lanes
	if lanes%simd.Octet != 0 {
		stride = padded(lanes)
		sums = b.workspace(turns * stride)
	}
	b.kernels.Product.Rows(sums[:lanes], view.Data[int(p.rows.At)*view.Stride:], e.Views[bytecode.Constant].Data[from*p.stride+p.first:],
		turns, func(int) int { return p.count }, stride, view.Stride, 1, p.stride)
	if stride != lanes {
		b.kernels.CopyRows(v.data, sums, turns, lanes, lanes, stride)
	}
	pad(v.data[:turns*lanes])
}
