package esgpu_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"gorgonia.org/tensor"

	"github.com/esgpu/esgpu"
)

func bowl(x []float64) float64 { return (x[0]-1)*(x[0]-1) + (x[1]+2)*(x[1]+2) }

var lower, upper = []float64{-5, -5}, []float64{5, 5}

func ExampleMinimize() {
	f := func(x []float64) float64 { return math.Hypot(x[0]-1, x[1]+2) }
	best, err := esgpu.Minimize(context.Background(), f, []float64{-5, -5}, []float64{5, 5}, esgpu.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", best.X)
	// Output: [1.000 -2.000]
}

// A deadline works in the same way.
func ExampleMinimize_cancel() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	calls := 0
	best, err := esgpu.Minimize(ctx, func(x []float64) float64 {
		if calls++; calls == 400 {
			cancel()
		}
		return bowl(x)
	}, lower, upper, esgpu.Options{Algorithm: "cma"})
	fmt.Printf("%v after %d evaluations, at %.2f\n", err, best.Evaluations, best.X)
	// Output: context canceled after 400 evaluations, at [1.00 -2.00]
}

func ExampleProgress() {
	var last esgpu.Progress
	options := esgpu.Options{Algorithm: "cma", Evaluations: 300, Progress: func(p esgpu.Progress) { last = p }}
	if _, err := esgpu.Minimize(context.Background(), bowl, lower, upper, options); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f%%: %d evaluations, best %.3f\n", 100*last.Fraction, last.Evaluations, last.Best)
	// Output: 100%: 300 evaluations, best 0.000
}

func ExamplePanicError() {
	_, err := esgpu.Minimize(context.Background(), func(x []float64) float64 { return x[2] }, lower, upper, esgpu.Options{})
	if p, ok := errors.AsType[*esgpu.PanicError](err); ok {
		fmt.Println(p.Value)
	}
	// Output: runtime error: index out of range [2] with length 2
}

func ExampleProblem_batch() {
	// The squared distance of each row from (3, 3, 3).
	batch := func(_ context.Context, points *tensor.Dense) ([]float64, error) {
		squares, err := points.Apply(func(v float64) float64 { return (v - 3) * (v - 3) })
		if err != nil {
			return nil, err
		}
		sums, err := squares.(*tensor.Dense).Sum(1)
		if err != nil {
			return nil, err
		}
		return sums.Float64s(), nil
	}
	problem := esgpu.Problem{Batch: batch, Dim: 3, Lower: []float64{-5}, Upper: []float64{5}}
	results, err := esgpu.Run(context.Background(), problem, esgpu.Options{Algorithm: "cma", Runs: 2, Target: new(1e-9)})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Printf("%.3f\n", r.X)
	}
	// Output:
	// [3.000 3.000 3.000]
	// [3.000 3.000 3.000]
}

func ExampleOptimizer() {
	o, err := esgpu.NewOptimizer(context.Background(), esgpu.Problem{Lower: lower, Upper: upper}, esgpu.Options{Algorithm: "cma", Target: new(1e-9)})
	if err != nil {
		log.Fatal(err)
	}
	for points := o.Ask(); points != nil; points = o.Ask() {
		values := make([]float64, len(points))
		for i, x := range points {
			values[i] = bowl(x)
		}
		if err := o.Tell(values); err != nil {
			log.Fatal(err)
		}
	}
	results, err := o.Close()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v at %.3f\n", results[0].Stop, results[0].X)
	// Output: target at [1.000 -2.000]
}
