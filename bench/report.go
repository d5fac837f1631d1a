package main

import (
	"fmt"
	"math"
)

func printTimings(all []*contender) {
	fmt.Printf("Best of %d.\n\n", *repeats)
	fmt.Println("| workload | program | ns per evaluation | time relative to esgpu | runs × generations | mean result |")
	fmt.Println("|---|---|--:|--:|--:|--:|")
	for _, w := range workloads {
		for _, c := range all {
			if t, ok := c.best[w.name]; ok {
				fmt.Printf("| %s | %s | %.4g | %.3g | %d × %d | %.4g |\n", w.name, c.name, t.nanoseconds,
					t.nanoseconds/nanoseconds(all, oneThread, w), t.budget.runs, t.budget.generations, t.mean)
			}
		}
	}
	for _, c := range all {
		if c.skipped != nil {
			fmt.Printf("\nSkipped %s, %v.\n", c.name, c.skipped)
		}
	}
}

func printTargets(all []*contender) {
	fmt.Println("\n| measure | value | target | outcome |")
	fmt.Println("|---|--:|--:|---|")
	for _, w := range workloads[:2] {
		speedUp := func(name, of, over string, target float64) {
			printTarget(w.name+": "+name, nanoseconds(all, over, w)/nanoseconds(all, of, w), atLeast, target)
		}
		speedUp("speed relative to tuned C", oneThread, tunedC, 1)
		speedUp("the same, against the further aim", oneThread, tunedC, 1.5)
		speedUp("AVX2's speed relative to Numba", avx2, numba, 10)
		speedUp("portable Go's speed relative to Numba", portable, numba, 1)
		speedUp("speed-up from a second thread", twoThreads, oneThread, 1.9)
	}
}

const atLeast, atMost = "≥", "≤"

func printTarget(name string, value float64, relation string, target float64) {
	shown, met := fmt.Sprintf("%.2f", value), "missed"
	switch {
	case math.IsNaN(value):
		shown, met = "", "not measured"
	case relation == atLeast && value >= target, relation == atMost && value <= target:
		met = "met"
	}
	fmt.Printf("| %s | %s | %s %v | %s |\n", name, shown, relation, target, met)
}

// nanoseconds returns NaN for a contender that was skipped.
func nanoseconds(all []*contender, name string, w workload) float64 {
	for _, c := range all {
		if t, ok := c.best[w.name]; ok && c.name == name {
			return t.nanoseconds
		}
	}
	return math.NaN()
}
