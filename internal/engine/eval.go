package engine

import (
	"context"
	"time"

	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/engine/workers"
	"github.com/esgpu/esgpu/internal/lane"
	"github.com/esgpu/esgpu/internal/plan"
	"github.com/esgpu/esgpu/internal/study"
)

// Eval returns the value at a point of one function or formula, feasible or not. Of the settings
// it reads only those, Params, Dims and Seeds. Noise is that of run 0's first individual.
func Eval(s study.Settings, at []float64) (float64, error) {
	p, err := plan.NewPoint(&s, at)
	if err != nil {
		return 0, err
	}
	if p.Objective == nil {
		return evalBlackBox(&s, p.X)
	}
	return p.Objective.Eval(p.X, 0, func(op bytecode.Op, draw uint32) float64 {
		return lane.Noise(p.Seed, 0, 0, 0, draw, op == bytecode.Normal)
	}), nil
}

func evalBlackBox(s *study.Settings, x []float64) (float64, error) {
	h, pool := &s.BlackBox, workers.NewPool(1, 1, s.Warn)
	points, evaluated := &backend.Points{Width: 1, Dim: len(x), X: x, Values: make([]float64, 1)}, make(chan error)
	go func() {
		evaluated <- pool.Evaluate(context.Background(), h, points, []int{0}, func(int) error { return nil })
	}()
	for ticker := time.Tick(tick); ; {
		select {
		case <-ticker:
			pool.Report()
		case err := <-evaluated:
			return points.Values[0], pool.Close(err)
		}
	}
}
