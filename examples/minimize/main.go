// Minimize finds the lowest point of a Go function. Copy it into a module of your own, as docs/go.md describes.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/esgpu/esgpu"
)

func main() {
	f := func(x []float64) float64 { return math.Hypot(x[0]-1, x[1]+2) }
	best, err := esgpu.Minimize(context.Background(), f, []float64{-5, -5}, []float64{5, 5}, esgpu.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", best.X)
}
