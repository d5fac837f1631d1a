package fit

import (
	"context"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/stats"
)

// leastRidge is about the rounding error of a column of length 1.
const leastRidge = 1e-14

// point is a value for each parameter, and the loss there: +∞ if it is not finite.
type point struct {
	b    []float64
	loss float64
}

// residuals calls do with each row's two sides, times the root of its weight.
func (p *Problem) residuals(b []float64, data rows, do func(left, right float64)) {
	left, right := newEvaluator(p.sides[0], 0), newEvaluator(p.sides[1], 0)
	for i := range data.lines {
		do(mul(data.scaleOf(i), left.value(b, data, i)), mul(data.scaleOf(i), right.value(b, data, i)))
	}
}

func (p *Problem) at(b []float64, data rows) point {
	var loss float64
	p.residuals(b, data, func(left, right float64) { loss += p.Loss.of(left - right) })
	if math.IsNaN(loss) || slices.ContainsFunc(b, math.IsNaN) {
		loss = math.Inf(1)
	}
	return point{b, loss}
}

// linearise factorises the Jacobian, with the residuals as its last column. Rows are reweighted for the given loss.
func (p *Problem) linearise(at point, data rows, loss Loss) triangle {
	n := len(at.b)
	left, right := newEvaluator(p.sides[0], n), newEvaluator(p.sides[1], n)
	t, row := newTriangle(n+1), make([]float64, n+1)
	for i := range data.lines {
		r := mul(data.scaleOf(i), left.value(at.b, data, i)-right.value(at.b, data, i))
		pull := loss.pull(r, at.loss/float64(len(data.lines)))
		for j := range n {
			// An overflow on the way to a finite value, as in 1/(1 + exp(800)), is where the model is flat.
			if row[j] = mul(mul(pull, data.scaleOf(i)), right.next[j]-left.next[j]); !stats.Finite(row[j]) {
				row[j] = 0
			}
		}
		row[n] = mul(pull, r)
		t.add(row)
	}
	return t
}

// polish descends by Levenberg and Marquardt's method, within the box. It never returns a worse point.
func (p *Problem) polish(ctx context.Context, b []float64, data rows, steps int) point {
	const firstRidge, mostRidge, settled = 1e-4, 1e4, 1e-14
	best, ridge := p.orProjected(p.at(b, data), data), firstRidge
	for ; steps > 0 && best.loss > 0 && stats.Finite(best.loss) && ctx.Err() == nil; steps-- {
		t, before := p.linearise(best, data, p.Loss), best.loss
		for ; best.loss == before; ridge = mul(ridge, 4) {
			next := p.step(best.b, t, ridge)
			if ridge > mostRidge || slices.Equal(next, best.b) {
				return best
			}
			tried := p.at(next, data)
			if len(p.nonlinear) > 0 {
				tried = p.orProjected(tried, data)
			}
			if tried.loss < best.loss {
				best = p.stretch(best, tried, data)
			}
		}
		if ridge = max(ridge/16, leastRidge); before-best.loss <= mul(settled, before) {
			break
		}
	}
	return best
}

// stretch doubles a step while that helps. Reweighted steps fall short, because they assume a curvature that is not there.
func (p *Problem) stretch(from, to point, data rows) point {
	for p.Loss.Name != Squares {
		b := slices.Clone(to.b)
		for j := range b {
			b[j] = p.Parameters[j].clamp(b[j] + (b[j] - from.b[j]))
		}
		further := p.at(b, data)
		if further.loss >= to.loss {
			break
		}
		to = further
	}
	return to
}

// step holds still any parameter that the descent presses against its bound.
func (p *Problem) step(b []float64, t triangle, ridge float64) []float64 {
	var moving []int
	for j, parameter := range p.Parameters {
		var downhill float64
		for _, row := range t {
			downhill += mul(row[j], row[len(b)])
		}
		if t.norm(j) > 0 && (b[j] > parameter.Lower || downhill > 0) && (b[j] < parameter.Upper || downhill < 0) {
			moving = append(moving, j)
		}
	}
	next := slices.Clone(b)
	for i, change := range t.damped(moving, ridge, len(b)).solve() {
		j := moving[i]
		next[j] = p.Parameters[j].clamp(b[j] + change/t.norm(j))
	}
	return next
}
