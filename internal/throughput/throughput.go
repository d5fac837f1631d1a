// Package throughput times the algorithms on a backend, for `esgpu bench`. It imports engine and what is below it.
package throughput

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/engine"
	"github.com/esgpu/esgpu/internal/study"
)

// shapes are the two ends of the work that a study can be: a few runs of
// many variables, and very many runs of two. The third has a user's own formula.
var shapes = []struct {
	name string
	// individuals is about what one generation of all the runs evaluates.
	individuals int64
	settings    study.Settings
}{
	{"wide", 10_000, study.Settings{
		Functions: []string{"rastrigin"}, Dims: []int64{30}, Params: map[string][]string{algorithm.Boundary: {"clip"}},
		Generations: []int64{2500},
	}},
	{"many", 400_000, study.Settings{
		Functions: []string{"two-peaks"}, Start: []float64{2.3, 0}, Generations: []int64{1000},
	}},
	{"formula", 10_000, study.Settings{
		Formula: "sum(i, (x[i] - i/n)^2 * (2 + sin(3*x[i])))", Dims: []int64{30}, Lower: []float64{-5}, Upper: []float64{5}, Generations: []int64{2500},
	}},
}

// runsToFill returns how many runs evaluate about so many individuals in a generation.
func runsToFill(s study.Settings, individuals int64) (int64, error) {
	s.Runs = 1
	planned, err := engine.New(s)
	if err != nil {
		return 0, err
	}
	return max(1, int64(math.Round(float64(individuals*s.Generations[0])/planned.Evaluations))), nil
}

// measure returns the backend's name and its evaluations per second, from when it is ready.
func measure(ctx context.Context, s study.Settings, budget time.Duration) (name string, rate float64, err error) {
	var began time.Time
	s.Announce = func(backend string) { name, began = backend, time.Now() }
	planned, err := engine.New(s)
	if err != nil {
		return "", 0, err
	}
	// Restarts would fit more evaluations into the same generations.
	s.Evaluations = []int64{int64(math.Round(planned.Evaluations / float64(planned.TotalRuns)))}
	if planned, err = engine.New(s); err != nil {
		return "", 0, err
	}
	// The clock is read in the callbacks, to leave out the closing of a GPU.
	var elapsed time.Duration
	done, errSpent := 1.0, errors.New("the budget is spent")
	err = planned.Stream(ctx, func(*study.Result) error {
		elapsed = time.Since(began)
		return nil
	}, func(fraction float64) error {
		if elapsed = time.Since(began); elapsed < budget || fraction == 0 {
			return nil
		}
		done = fraction
		return errSpent
	})
	if err != nil && !errors.Is(err, errSpent) {
		return "", 0, err
	}
	return name, done * planned.Evaluations / elapsed.Seconds(), nil
}

// A Rate is the speed of one algorithm on one shape of work.
type Rate struct {
	Algorithm, Shape     string
	EvaluationsPerSecond float64
}

// Measure runs every algorithm on every shape, in about so much time together. backend and
// device are as in study.Settings. It returns the backend's full name too.
func Measure(ctx context.Context, backend, device string, budget time.Duration) (name string, rates []Rate, err error) {
	each := budget / time.Duration(len(algorithm.All())*len(shapes))
	for _, a := range algorithm.All() {
		for _, shape := range shapes {
			s, rate := shape.settings, Rate{Algorithm: a.Name, Shape: shape.name}
			s.Algorithms, s.Backend, s.Device = []string{a.Name}, backend, device
			if s.Runs, err = runsToFill(s, shape.individuals); err != nil {
				return "", nil, err
			}
			if name, rate.EvaluationsPerSecond, err = measure(ctx, s, each); err != nil {
				return "", nil, err
			}
			rates = append(rates, rate)
		}
	}
	return name, rates, nil
}
