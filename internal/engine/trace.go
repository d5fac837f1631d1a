package engine

import (
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/lane"
	"github.com/esgpu/esgpu/internal/plan"
	"github.com/esgpu/esgpu/internal/study"
)

// A tracer picks the evaluations that a run's Trace keeps.
type tracer struct {
	study.Trace
	count, landmark int64
	// lowest is the cost of the last improvement, and level its k.
	lowest, level float64
	// passing says that the last of Evaluations may give way to the next improvement.
	passing bool
	// tail, unless nil, is the last evaluation of a stage, which is kept only if the run ends there.
	tail *study.Evaluation
}

// add counts an evaluation, and returns its entry if it may get one. last says that it ends a stage.
func (tr *tracer) add(t *plan.Problem, cost float64, last bool) *study.Evaluation {
	tr.count++
	improves, landmark := tr.count == 1 || cost < tr.lowest, tr.count >= tr.landmark
	if tr.tail = nil; !improves && !landmark {
		if last {
			tr.tail = &study.Evaluation{Number: tr.count, Value: t.Value(cost), Best: t.Value(tr.lowest)}
		}
		return tr.tail
	}
	if landmark {
		tr.landmark = nextLandmark(tr.count, int64(t.Dim()))
	}
	passing := false
	if improves {
		if tr.passing {
			tr.Evaluations = tr.Evaluations[:len(tr.Evaluations)-1]
		}
		level := levelOf(t, cost)
		passing = level == tr.level && !landmark && len(tr.Evaluations) >= study.FullTrace
		tr.lowest, tr.level = cost, level
	}
	tr.passing = passing
	tr.Evaluations = append(tr.Evaluations, study.Evaluation{
		Number: tr.count, Value: t.Value(cost), Best: t.Value(tr.lowest), Improves: improves, Landmark: landmark,
	})
	return &tr.Evaluations[len(tr.Evaluations)-1]
}

func (tr *tracer) end() {
	if tr.tail != nil {
		tr.Evaluations = append(tr.Evaluations, *tr.tail)
	}
}

func levelOf(t *plan.Problem, cost float64) float64 {
	if !math.IsNaN(t.Optimum) {
		cost -= t.Cost(t.Optimum)
	}
	return math.Ceil(100 * lane.Log10(math.Abs(cost)))
}

// nextLandmark returns the first after an evaluation, which is at most backend.MaxEvaluations.
func nextLandmark(after, dim int64) int64 {
	var later []int64
	for decade := int64(1); decade <= 10*after; decade *= 10 {
		for _, times := range []int64{1, 2, 5} {
			if decade*times > after/dim && decade <= math.MaxInt64/5/dim {
				later = append(later, dim*times*decade)
			}
		}
		for _, step := range twentieths {
			if n := int64(float64(decade) * step); n > after {
				later = append(later, n)
				break
			}
		}
	}
	return slices.Min(later)
}

// twentieths holds 10^(k/20) for the k of one decade.
var twentieths = func() (steps [20]float64) {
	for k := range steps {
		steps[k] = lane.Pow(10, float64(k)/20)
	}
	return steps
}()
