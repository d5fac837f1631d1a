package engine

import (
	"context"
	"slices"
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
// It also returns a simulator's outputs.
func Eval(s study.Settings, at []float64) (value float64, outputs []float64, err error) {
	p, err := plan.NewPoint(&s, at)
	if err != nil {
		return 0, nil, err
	}
	if p.Objective == nil {
		points := &backend.Points{Width: 1, Dim: len(p.X), X: p.X, Values: make([]float64, 1), Outputs: make([]float64, len(s.BlackBox.Outputs))}
		if err := evalBlackBox(&s, points); err != nil || len(points.Outputs) == 0 {
			return points.Values[0], nil, err
		}
		return p.Named.Formula().Eval(slices.Concat(p.X, points.Outputs), 0, nil), points.Outputs, nil
	}
	return p.Objective.Eval(p.X, 0, func(op bytecode.Op, draw uint32) float64 {
		return lane.Noise(p.Seed, 0, 0, 0, draw, op == bytecode.Normal)
	}), nil, nil
}

func evalBlackBox(s *study.Settings, points *backend.Points) error {
	h, pool := &s.BlackBox, workers.NewPool(1, 1, s.Warn)
	evaluated := make(chan error)
	go func() {
		evaluated <- pool.Evaluate(context.Background(), h, points, []int{0}, func(int) error { return nil })
	}()
	for ticker := time.Tick(tick); ; {
		select {
		case <-ticker:
			pool.Report()
		case err := <-evaluated:
			return pool.Close(err)
		}
	}
}
