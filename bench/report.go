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
				fmt.Printf("| %s | %s | %.1f | %.2f | %d × %d | %.4g |\n", w.name, c.name, t.nanoseconds,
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

func printTargets(all []*contender, runs int, megabytes float64) {
	fmt.Println("\n| measure | value | target | met |")
	fmt.Println("|---|--:|--:|---|")
	for _, w := range workloads {
		own := nanoseconds(all, oneThread, w)
		printTarget(w.name+": speed-up over Numba", nanoseconds(all, numba, w)/own, atLeast, 10)
		printTarget(w.name+": time relative to tuned C", own/nanoseconds(all, tunedC, w), atMost, 2)
		printTarget(w.name+": speed-up from a second thread", own/nanoseconds(all, twoThreads, w), atLeast, 1.8)
	}
	printTarget(fmt.Sprintf("peak MB for %d short runs as CSV", runs), megabytes, atMost, 200)
}

const atLeast, atMost = "≥", "≤"

func printTarget(name string, value float64, relation string, target float64) {
	shown, met := fmt.Sprintf("%.2f", value), "no"
	switch {
	case math.IsNaN(value):
		shown, met = "", "not measured"
	case relation == atLeast && value >= target, relation == atMost && value <= target:
		met = "yes"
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
