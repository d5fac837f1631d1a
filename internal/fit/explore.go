package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/lane"
)

// A wrong minimum usually has most parameters right, and one centre or period misplaced. So each nonlinear
// parameter is moved alone through its whole range, with the linear ones solved for, and the best places are polished.
const (
	maxExplored                = 4 // minima
	exploreRounds, probeSteps  = 5, 30
	scanPoints, polishedInScan = 48, 3
)

// explore returns a better point, or else from. Different salts try different values.
func (p *Problem) explore(ctx context.Context, from point, data rows, salt int) point {
	for round := range exploreRounds {
		before := from.loss
		for _, j := range p.nonlinear {
			for _, start := range p.scan(ctx, from, j, data, salt+maxExplored*round) {
				if found := p.polish(ctx, start.b, data, probeSteps); found.loss < mul(from.loss, 1-sameLoss) {
					from = p.polish(ctx, found.b, data, sampleSteps)
				}
			}
		}
		if from.loss == before {
			break
		}
	}
	return from
}

// scan returns the lowest dips of the loss along parameter j, but for the one that from is in.
func (p *Problem) scan(ctx context.Context, from point, j int, data rows, salt int) (dips []point) {
	line := []point{from}
	for _, value := range p.Parameters[j].spread(data, salt) {
		if b := slices.Clone(from.b); ctx.Err() == nil {
			b[j] = value
			line = append(line, p.project(b, data))
		}
	}
	slices.SortStableFunc(line, func(a, b point) int { return cmp.Compare(a.b[j], b.b[j]) })
	for i, at := range line {
		if at.b[j] != from.b[j] && (i == 0 || at.loss < line[i-1].loss) && (i == len(line)-1 || at.loss <= line[i+1].loss) {
			dips = append(dips, at)
		}
	}
	slices.SortStableFunc(dips, func(a, b point) int { return cmp.Compare(a.loss, b.loss) })
	return dips[:min(len(dips), polishedInScan)]
}

// spread returns values in even steps, in even ratios as suits a rate or a period, and among the data as suits a position.
func (b Parameter) spread(data rows, salt int) (values []float64) {
	const golden, decades = 0.6180339887498949, 4
	_, offset := math.Modf(mul(golden, float64(salt+1)))
	steps := func(from, to float64, of func(float64) float64) {
		for i := 0; i < scanPoints && from < to; i++ {
			values = append(values, b.clamp(of(from+mul(to-from, (float64(i)+offset)/scanPoints))))
		}
	}
	plain := func(x float64) float64 { return x }
	steps(b.Lower, b.Upper, plain)
	for _, sign := range []float64{1, -1} {
		if near, far := min(mul(sign, b.Lower), mul(sign, b.Upper)), max(mul(sign, b.Lower), mul(sign, b.Upper)); far > 0 && far > mul(4, near) {
			if near <= 0 {
				near = far / math.Pow10(decades)
			}
			steps(lane.Log(near), lane.Log(far), func(x float64) float64 { return mul(sign, lane.Exp(x)) })
		}
	}
	for _, column := range data.columns[:min(len(data.columns), 3)] {
		if low, high := max(b.Lower, slices.Min(column)), min(b.Upper, slices.Max(column)); high-low < (b.Upper-b.Lower)/2 {
			steps(low, high, plain)
		}
	}
	return values
}
