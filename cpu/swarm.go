package cpu

import (
	"math"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) moveSwarm(op backend.MoveSwarm) {
	p, l, dim, width := b.program, b.layout(op.X), op.X.Rows, op.X.Width
	n, points, velocities, guides := len(l.run), b.output(op.X), b.output(op.Velocity), b.stores[op.Guide.ID]
	inertia, limit := b.doubles(op.Inertia, width), b.doubles(op.Limit, width)
	cognitive, social := b.doubles(op.Cognitive, width), b.doubles(op.Social, width)
	for first := 0; first < dim; first += 2 {
		var words [2][2][]uint32
		var outside [2]bool
		words[0][0], words[0][1], words[1][0], words[1][1] = b.draw(l.run, l.individual, lane.PurposeBreed+1+uint32(first/2))
		for j := first; j < min(first+2, dim); j++ {
			var guide []float64
			if op.Guide.Width == width {
				guide = guides.row(j, n)
			} else {
				guide = b.spread(b.floats[0], guides.row(j, b.runs), width)
			}
			x, v, w := points.row(j, n), velocities.row(j, n), &words[j-first]
			b.kernels.Accelerate(v, x, b.stores[op.Own.ID].row(j, n), guide, inertia, cognitive, social, w[0], w[1])
			lower, upper := p.Limits(j)
			outside[j-first] = b.kernels.Advance(x, v, limit, p.Upper[j]-p.Lower[j], lower, upper)
		}
		b.confineRows(op.X, first, outside[:])
	}
}

func (b *batch) bestNeighbour(op backend.BestNeighbour) {
	width, costs, picks := op.Cost.Width, b.floatsOf(op.Cost), b.wordsOf(op.Picks)
	for ; len(picks) > 0; costs, picks = costs[width:], picks[width:] {
		start := (width - op.Reach) % width
		for k := range width {
			picks[k] = firstLowest(costs[:width], start, 2*op.Reach+1)
			if start++; start == width {
				start = 0
			}
		}
	}
}

// firstLowest looks at so many costs from a position on, round a ring. It
// compares them as integers, which compiles without a branch to mispredict.
func firstLowest(costs []float64, position, count int) uint32 {
	lowest, pick := int64(math.MaxInt64), 0
	for range count {
		bits := int64(math.Float64bits(costs[position]))
		if order := bits ^ bits>>63&math.MaxInt64; order < lowest {
			lowest, pick = order, position
		}
		if position++; position == len(costs) {
			position = 0
		}
	}
	return uint32(pick)
}
