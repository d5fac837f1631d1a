package spec_test

import (
	"fmt"
	"log"

	"github.com/esgpu/esgpu/study"
	"github.com/esgpu/esgpu/study/spec"
)

func ExampleParse() {
	const file = `
algorithm = ["ces", "fes"]
function = "yao"
sigma = { from = 0.03, to = 3, count = 3, log = true }
runs = 50`
	blocks, err := spec.Parse("study.toml", []byte(file), spec.Flags{"runs": "5"})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := study.NewPlan(blocks...)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Configurations, "configurations,", plan.TotalRuns, "runs")
	// Output: 138 configurations, 690 runs
}
