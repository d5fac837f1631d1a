package main

import (
	"errors"
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"time"
)

const (
	// Evaluations to the target are counted in whole generations, the first included.
	accuracy         = 1e-8
	raceRuns         = 101
	raceEvaluations  = 500_000
	timedRuns        = 1000
	timedEvaluations = 10_000
	// Any later, some runs of cma would have converged, which pagmo's never do.
	timedForCMA = 2_500
	unreachable = -1
)

// compareBaselines prints a row for each match whose name starts with -only, on each landscape.
func compareBaselines() error {
	chosen := slices.DeleteFunc(slices.Clone(matches), func(m match) bool { return !strings.HasPrefix(m.name, *only) })
	if len(chosen) == 0 {
		return fmt.Errorf("-only: no match starts with %q", *only)
	}
	fmt.Printf("Median evaluations to %v in %d runs of at most %d. Where half or more fall short, the median best value.\n\n",
		accuracy, scaled(raceRuns), raceEvaluations)
	fmt.Println("| algorithm | function | esgpu (runs that arrive) | peers | ratio to the best peer | ≤ 1.1 |\n|---|---|--:|--:|--:|---|")
	if err := printRows(chosen, match.race); err != nil {
		return err
	}
	fmt.Printf("\nUser CPU seconds for %d runs of %d evaluations (cma: %d), best of %d.\n\n", scaled(timedRuns), timedEvaluations, timedForCMA, *repeats)
	fmt.Println("| algorithm | function | esgpu | peers | ratio to the fastest | ≤ 0.2 |\n|---|---|--:|--:|--:|---|")
	return printRows(chosen, match.clock)
}

func printRows(chosen []match, cells func(match, landscape) (string, error)) error {
	for _, m := range chosen {
		for _, l := range landscapes() {
			row, err := cells(m, l)
			if err != nil {
				return fmt.Errorf("%s on %s: %w", m.name, l.name, err)
			}
			fmt.Printf("| %s | %s | %s |\n", m.name, l.name, row)
		}
	}
	return nil
}

// A score is lower the better, and +Inf for no result.
type score struct {
	value float64
	text  string
}

// versus returns the cells that compare our score with the best of the peers that are installed.
func (m match) versus(peers []entrant, most float64, measure func(func(heat) (outcome, error)) (score, error)) (string, error) {
	own, err := measure(m.own)
	if err != nil {
		return "", err
	}
	best, texts := math.Inf(1), []string{}
	for _, p := range peers {
		s, err := measure(p.run)
		if errors.Is(err, errUnavailable) {
			log.Printf("skipped %s, %v", p.name, err)
			continue
		} else if err != nil {
			return "", err
		}
		best, texts = min(best, s.value), append(texts, p.name+": "+s.text)
	}
	ratio := own.value / best
	verdict := fmt.Sprintf("%.2f | no", ratio)
	switch {
	case len(texts) == 0:
		verdict = " | not measured"
	case math.IsNaN(ratio):
		verdict = " | neither arrives"
	case ratio <= most:
		verdict = fmt.Sprintf("%.2f | yes", ratio)
	}
	return own.text + " | " + strings.Join(texts, "; ") + " | " + verdict, nil
}

func (m match) race(l landscape) (string, error) {
	return m.versus(m.peers, 1.1, func(run func(heat) (outcome, error)) (score, error) {
		o, err := run(heat{l, scaled(raceRuns), m.population, raceEvaluations, accuracy})
		if err != nil {
			return score{}, err
		}
		arrived := len(o.best)
		for i, best := range o.best {
			if best > accuracy {
				o.evaluations[i] = math.Inf(1)
				arrived--
			}
		}
		evaluations := median(o.evaluations)
		if math.IsInf(evaluations, 1) {
			return score{evaluations, fmt.Sprintf("f = %.2g (%d)", median(o.best), arrived)}, nil
		}
		return score{evaluations, fmt.Sprintf("%.0f (%d)", evaluations, arrived)}, nil
	})
}

func (m match) clock(l landscape) (string, error) {
	peers := slices.DeleteFunc(slices.Clone(m.peers), func(p entrant) bool { return !p.timed })
	return m.versus(peers, 0.2, func(run func(heat) (outcome, error)) (score, error) {
		h, best := heat{l, scaled(timedRuns), m.population, m.timed, unreachable}, time.Duration(math.MaxInt64)
		for range *repeats {
			o, err := run(h)
			if err != nil {
				return score{}, err
			}
			if least := slices.Min(o.evaluations); least <= float64(h.evaluations-h.population) {
				return score{}, fmt.Errorf("a timed run stopped after %v of %d evaluations", least, h.evaluations)
			}
			best = min(best, o.user)
		}
		return score{best.Seconds(), fmt.Sprintf("%.2f", best.Seconds())}, nil
	})
}

// median returns the upper of two middle values, since either may be infinite.
func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
