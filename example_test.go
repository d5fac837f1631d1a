package esgpu_test

import (
	"context"
	"fmt"
	"log"

	"github.com/esgpu/esgpu"
)

func Example() {
	problem := esgpu.Problem{
		Formula: "sum(i, (x[i]-i)^2)", Dim: 3,
		Lower: []float64{-10}, Upper: []float64{10},
	}
	results, err := esgpu.Run(context.Background(), problem, esgpu.Options{
		Algorithm: "fes", Params: map[string]any{"parents": 10, "offspring": 70},
		Seed: 1, Runs: 2, Target: new(1e-6),
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Printf("run %d: %v at %.2f\n", r.Run, r.Stop, r.X)
	}
	// Output:
	// run 0: target at [1.00 2.00 3.00]
	// run 1: target at [1.00 2.00 3.00]
}

func ExampleStream() {
	options := esgpu.Options{Algorithm: "esss", Runs: 1_000_000_000, Generations: 9}
	for r, err := range esgpu.Stream(context.Background(), esgpu.Problem{Function: "two-peaks"}, options) {
		if err != nil {
			log.Fatal(err)
		}
		if r.Run == 2 {
			break
		}
		fmt.Println(r.Run, r.Evaluations)
	}
	// Output:
	// 0 200
	// 1 200
}

func ExampleEval() {
	fmt.Println(esgpu.Eval(esgpu.Problem{Function: "sphere"}, []float64{3, 4}))
	// Output: 25 <nil>
}
