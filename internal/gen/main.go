// Command gen writes the generated half of package simd. Run it in this folder.
// It is a module of its own, so that users never download what it needs.
package main

import (
	"log"

	"github.com/esgpu/esgpu/internal/gen/lanewise"
	"github.com/esgpu/esgpu/internal/gen/runwise"
)

func main() {
	if err := lanewise.Generate("../simd"); err != nil {
		log.Fatal(err)
	}
	if err := runwise.Generate("../simd"); err != nil {
		log.Fatal(err)
	}
}
