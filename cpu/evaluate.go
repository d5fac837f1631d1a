package cpu

import (
	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/lane"
)

// chunkLanes keeps a formula's registers in cache however wide the population is.
const chunkLanes = 1024

// A chunk is the lanes of x that go through the formula together.
type chunk struct {
	x        *store
	from, to int
}

func (b *batch) evaluate(op backend.Evaluate) {
	costs := b.output(op.Cost).row(0, padded(b.lanes(op.Cost)))
	for from := 0; from < len(costs); from += chunkLanes {
		c := chunk{b.stores[op.X.ID], from, min(from+chunkLanes, len(costs))}
		b.execute(c, op.X)
		dst, values := costs[c.from:c.to], b.operand(c, b.program.Objective.Result)
		if len(values) == 1 {
			values = b.spread(dst, values, len(dst))
		}
		b.kernels.Cost(dst, values, b.program.Sign())
	}
}

func (b *batch) execute(c chunk, x backend.Tensor) {
	block := lane.BlockNoise
	b.machine.Start(float64(b.generation))
	for in := b.machine.Advance(); in != nil; in = b.machine.Advance() {
		dst := b.registers[in.Dst.At][:c.to-c.from]
		if in.Op != bytecode.Uniform && in.Op != bytecode.Normal {
			b.kernels.Pass(in.Op, dst, b.operand(c, in.A), b.operand(c, in.B), b.operand(c, in.C))
			continue
		}
		l := b.layout(x)
		w0, w1, _, _ := b.draw(l.run[c.from:c.to], l.individual[c.from:c.to], block)
		block++
		if in.Op == bytecode.Uniform {
			b.kernels.Between(dst, w0, w1, 0, 1)
		} else {
			z := b.noise[0][:len(dst)]
			b.kernels.Normal(z, b.noise[1][:len(dst)], w0, w1)
			b.kernels.Widen(dst, z)
		}
	}
}

func (b *batch) operand(c chunk, o bytecode.Operand) []float64 {
	switch o.Space {
	case bytecode.Vector:
		return b.registers[o.At][:c.to-c.from]
	case bytecode.Point:
		return c.x.row(b.machine.Position(o), c.to)[c.from:]
	default:
		return b.machine.Shared(o)
	}
}
