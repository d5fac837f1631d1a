package study

import (
	"math/bits"

	"github.com/esgpu/esgpu/backend"
)

// CurvePoint is the best value that a run had seen by the end of a generation.
type CurvePoint struct {
	Generation, Evaluations int64
	Best                    float64
}

// nextMark returns the first generation after g that curves have a point for:
// each up to 8, then four to a doubling, as in 10, 12, 14, 16, 20.
func nextMark(g int64) int64 {
	step := int64(1) << max(0, bits.Len64(uint64(g))-3)
	return (g/step + 1) * step
}

// marks counts the marks up to and including a generation.
func marks(generation int64) (n int) {
	for g := int64(0); g <= generation; g = nextMark(g) {
		n++
	}
	return n
}

// reserveCurves gives runs of so many generations room for their curves, in one allocation.
func reserveCurves(runs []Result, generations int64) {
	// A higher limit is seldom reached.
	room := marks(min(generations, 4096)) + 1
	points := make([]CurvePoint, room*len(runs))
	for i := range runs {
		runs[i].Curve = points[i*room:][:0:room]
	}
}

func (j *job) curvePoint(generation int64, best float64) CurvePoint {
	in := j.instance
	return CurvePoint{generation, int64(in.FirstEvaluations) + generation*int64(in.StepEvaluations), best}
}

// extendCurves adds a point to the curve of each held run.
func extendCurves(batch backend.Batch, j *job, held []*Result, generation int64) error {
	best, err := batch.Read(j.instance.Program.Ledger.Best)
	if err != nil {
		return err
	}
	for i, cost := range best.Float64s() {
		held[i].Curve = append(held[i].Curve, j.curvePoint(generation, j.task.value(cost)))
	}
	return nil
}

// endCurve makes a stopped run's curve end on its last generation, though its batch went on.
func (r *Result) endCurve() {
	r.Curve = append(r.Curve[:marks(r.Generations-1)], CurvePoint{r.Generations, r.Evaluations, r.Best})
}
