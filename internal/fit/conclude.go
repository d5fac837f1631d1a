package fit

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

const (
	maxPolished = 1024 // runs
	maxMinima   = 3    // of a sample, that are tried on all rows

	sampleSteps, finalSteps = 200, 100
	// sameLoss is the share by which the losses of one minimum may differ.
	sameLoss = 1e-6
)

// Runs gathers the best runs of a search.
type Runs struct {
	count int64
	best  []point
}

// Add takes the runs in plan order, which breaks ties.
func (r *Runs) Add(result *study.Result) {
	if r.count++; stats.Finite(result.Best) {
		at := len(r.best)
		for at > 0 && r.best[at-1].loss > result.Best {
			at--
		}
		r.best = slices.Insert(r.best, at, point{slices.Clone(result.X), result.Best})
		r.best = r.best[:min(len(r.best), maxPolished)]
	}
}

// minimum is a point, and the number of runs that end with its loss.
type minimum struct {
	point
	runs int
}

// Conclude polishes the runs, on some threads or, for 0, all cores, and describes the best.
func (p *Problem) Conclude(ctx context.Context, runs *Runs, threads int) (*Result, error) {
	if runs.count == 0 {
		return nil, study.Refuse("time-limit", "no run had begun when it passed")
	} else if len(runs.best) == 0 {
		return nil, p.undefined(nil)
	}
	var minima []minimum
	for _, run := range runs.best {
		b := make([]float64, len(p.Parameters))
		for j, x := range run.b {
			b[j] = p.Parameters[j].value(x)
		}
		minima = append(minima, minimum{point{b: b}, 1})
	}
	if p.start != nil {
		minima = append(minima, minimum{point{b: p.start}, 0})
	}
	polish := func(data rows, steps int) {
		inParallel(len(minima), threads, func(i int) { minima[i].point = p.polish(ctx, minima[i].b, data, steps) })
		minima = p.merge(minima, data)
	}
	if polish(p.sample, sampleSteps); p.needsCompensation(minima[0].point, p.sample) {
		p.sample.compensated, p.all.compensated = true, true
		polish(p.sample, sampleSteps)
	}
	explored := make([]minimum, min(len(minima), maxExplored))
	inParallel(len(explored), threads, func(i int) {
		// The runs of one minimum would all go the same way from there, so together they count once.
		if explored[i].point = p.explore(ctx, minima[i].point, p.sample, i); explored[i].loss < minima[i].loss {
			explored[i].runs = 1
			minima[i].runs = max(minima[i].runs-1, 0)
		}
	})
	if minima = p.merge(append(minima, explored...), p.sample); len(p.sample.lines) < len(p.all.lines) {
		minima = minima[:min(len(minima), maxMinima)]
		polish(p.all, finalSteps)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if !stats.Finite(minima[0].loss) {
		return nil, p.undefined(minima[0].b)
	}
	r := &Result{Runs: runs.count, Compared: min(runs.count, maxPolished), Agreeing: max(minima[0].runs, 1)}
	p.describe(ctx, r, p.centre(minima[0].point))
	return r, ctx.Err()
}

// merge sorts minima, and joins those whose losses agree to six digits or are both lost in the data's rounding.
// Their points are not compared, since a symmetric model has the same fit at several.
func (p *Problem) merge(minima []minimum, data rows) (merged []minimum) {
	slices.SortStableFunc(minima, func(a, b minimum) int { return cmp.Compare(a.loss, b.loss) })
	floor := p.lossFloor(minima[0].b, data)
	for _, m := range minima {
		if last := len(merged) - 1; last >= 0 && m.loss-merged[last].loss <= mul(sameLoss, merged[last].loss)+floor {
			merged[last].runs += m.runs
		} else {
			merged = append(merged, m)
		}
	}
	return merged
}

// lossFloor is the loss of an error in the twelfth digit of every row.
func (p *Problem) lossFloor(b []float64, data rows) (floor float64) {
	p.residuals(b, data, func(left, _ float64) { floor += p.Loss.of(mul(1e-12, left)) })
	return floor
}

// undefined explains why no loss was finite, by the point b or, for nil, the middle of the box.
func (p *Problem) undefined(b []float64) error {
	when := "; the search found no parameters that give every row a finite value"
	if b != nil {
		when = ", which the search did not see; give --search-rows all"
	}
	for _, parameter := range p.Parameters[len(b):] {
		b = append(b, (parameter.Lower+parameter.Upper)/2)
	}
	return cmp.Or(p.checkSide(0, b, when), p.checkSide(1, b, when),
		study.Refuse("param", "the loss was not finite anywhere that the search tried; narrow the ranges"))
}

func inParallel(count, threads int, do func(int)) {
	var workers sync.WaitGroup
	var taken atomic.Int64
	for range min(count, cmp.Or(threads, runtime.GOMAXPROCS(0))) {
		workers.Go(func() {
			for i := int(taken.Add(1)); i <= count; i = int(taken.Add(1)) {
				do(i - 1)
			}
		})
	}
	workers.Wait()
}
