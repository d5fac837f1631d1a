package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

// assessmentStage sets a black box's calls for an assessment apart from those of every stage.
const assessmentStage = -1

// recommend gives a finished run on a noisy objective its Recommendation. The candidates are where its last
// two stages had settled, and its best point. Some fresh evaluations choose among them, and others measure the
// choice, which the first would flatter. They are few, so the CPU does them.
func (e *evolution) recommend(ctx context.Context, r *run) error {
	problem := e.job.problem
	count, _ := r.Configuration.Param(algorithm.FreshEvaluations.Name)
	p := backend.NewProgram(problem.Problem, algorithm.DeriveSeed(e.job.first.Seed, algorithm.ForAssessment, 0))
	op := backend.Evaluate{X: p.Tensor(backend.Float64, p.Dim(), int(count.Number)), Cost: p.Tensor(backend.Float64, 1, int(count.Number))}
	p.First = []backend.Op{op}
	alone := &evolution{runner: e.runner, held: []*run{r}, job: &job{problem: problem, program: &algorithm.Program{Program: p}, stage: assessmentStage}}
	batch, err := e.cpu.Executors(1)[0].Open(alone.tiedProgram(ctx), 1)
	if err != nil {
		return err
	}
	number := p.RunState.Run.Host(1)
	number.Uint32s()[0] = uint32(r.Run)
	// evaluate takes the points in turn, and returns the costs of each.
	evaluate := func(pass uint32, points ...[]float64) ([][]float64, error) {
		x, costs := op.X.Host(1), make([][]float64, len(points))
		for i := range x.Float64s() {
			x.Float64s()[i] = points[i%op.X.Width%len(points)][i/op.X.Width]
		}
		if err := cmp.Or(batch.Write(p.RunState.Run, number), batch.Write(op.X, x), batch.Do(p.First, pass)); err != nil {
			return nil, err
		}
		host, err := batch.Read(op.Cost)
		for i, cost := range host.Float64s() {
			costs[i%len(points)] = append(costs[i%len(points)], cost)
		}
		return costs, err
	}

	candidates := slices.DeleteFunc([][]float64{r.course.Centre, r.earlierCentre, r.course.Best}, func(x []float64) bool { return x == nil })
	costs, err := evaluate(0, candidates...)
	if err != nil {
		return err
	}
	chosen, lowest := r.course.Best, math.Inf(1)
	for i, x := range candidates {
		if mean, _ := meanAndError(costs[i]); mean < lowest {
			chosen, lowest = x, mean
		}
	}
	if costs, err = evaluate(1, chosen); err != nil {
		return err
	}
	mean, standardError := meanAndError(costs[0])
	r.Recommended = &study.Recommendation{X: slices.Clone(chosen), Mean: problem.Value(mean), StandardError: standardError, Screening: problem.Value(lowest)}
	if !stats.Finite(r.Recommended.Mean) {
		r.Recommended.Mean, r.Recommended.StandardError = math.NaN(), math.NaN()
	}
	if problem.Named != nil {
		problem.Named.Decode(r.Recommended.X)
	}
	return nil
}

// meanAndError rounds alike on every platform.
func meanAndError(values []float64) (mean, standardError float64) {
	n, squares := float64(len(values)), 0.0
	for _, v := range values {
		mean += v / n
	}
	for _, v := range values {
		squares += float64((v - mean) * (v - mean))
	}
	return mean, math.Sqrt(squares / (n * (n - 1)))
}
