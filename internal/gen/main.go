// Command gen writes the generated half of package simd, and package lane as
// CUDA. Run it in this folder. It is a module of its own, so that users never
// download what it needs.
package main

import (
	"errors"
	"log"

	"github.com/esgpu/esgpu/internal/gen/cuda"
	"github.com/esgpu/esgpu/internal/gen/lanewise"
	"github.com/esgpu/esgpu/internal/gen/neon"
	"github.com/esgpu/esgpu/internal/gen/runwise"
	"github.com/esgpu/esgpu/internal/gen/source"
)

func main() {
	const simd, kernels = "../../cpu/internal/simd", "../../kernels"
	from, err := source.Load("..", simd)
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(lanewise.Generate(from, simd), runwise.Generate(simd), neon.Generate(from, simd), cuda.Generate(from, kernels)); err != nil {
		log.Fatal(err)
	}
}
