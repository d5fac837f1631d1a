package cpu

import (
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) sampleNormal(op backend.Sample) {
	dst, l, rows := b.output(op.Dst), b.layout(op.Dst), op.Dst.Rows
	lanes := len(l.run)
	z0, z1 := b.noise[0][:lanes], b.noise[1][:lanes]
	for j := 0; j < rows; j += 2 {
		if j%4 == 0 {
			b.draw(l.run, l.individual, lane.PurposeBreed+uint32(j/4))
		}
		b.kernels.Normal(z0, z1, b.words[j%4][:lanes], b.words[j%4+1][:lanes])
		if b.kernels.Widen(dst.row(j, lanes), z0); j+1 < rows {
			b.kernels.Widen(dst.row(j+1, lanes), z1)
		}
	}
}

func (b *batch) transform(op backend.Transform) {
	dst, matrix, src := b.output(op.Dst), b.stores[op.Matrix.ID], b.stores[op.Src.ID]
	n := op.Src.Rows
	for i := range n {
		row := dst.row(i, b.lanes(op.Dst))
		b.kernels.Combine(row, src.floats, matrix.floats[i*matrix.stride:], op.Src.Width, n, src.stride, n*matrix.stride)
		pad(row)
	}
}

func (b *batch) rankUpdate(op backend.RankUpdate) {
	matrix, path, steps := b.output(op.Matrix), b.stores[op.Path.ID], b.stores[op.Steps.ID]
	n, lanes, runs := op.Steps.Rows, padded(b.lanes(op.Steps)), padded(b.runs)
	decay, weights := b.stores[op.Decay.ID].row(0, runs), b.stores[op.Weights.ID].row(0, lanes)
	weighted, sampled, zeros := b.floats[0][:lanes], b.floats[1][:runs], b.floats[2][:b.runs]
	clear(sampled)
	clear(zeros)
	for i := range n {
		b.kernels.Pass(bytecode.Mul, weighted, weights, steps.row(i, lanes), nil)
		for j := i; j < n; j++ {
			b.kernels.Covariance(sampled[:b.runs], weighted, steps.row(j, lanes), zeros, zeros, op.Steps.Width)
			b.kernels.RankUpdate(matrix.row(i*n+j, runs), decay, path.row(i, runs), path.row(j, runs), sampled, op.PathRate)
		}
	}
}
