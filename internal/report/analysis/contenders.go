package analysis

import (
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

// A Contender is one setting of an algorithm, which the report follows across the whole study.
type Contender struct {
	// Entries has one for each problem on which all contenders have runs. A Virtual one may lack some.
	Entries []*Entry
	Virtual bool
	// Against has its record against each contender. It is nil for a virtual one, and with only one problem.
	Against []Record

	on map[*Problem]*Entry
}

// On returns its entry on a problem, or nil.
func (c *Contender) On(p *Problem) *Entry {
	if c.on == nil {
		c.on = map[*Problem]*Entry{}
		for _, e := range c.Entries {
			c.on[e.Problem] = e
		}
	}
	return c.on[p]
}

// ECDF returns the share of targets reached within each of Budgets, as a mean over some problems. It is nil if the contender lacks one of them.
func (c *Contender) ECDF(problems []*Problem) []float64 {
	shares := make([]float64, len(Budgets))
	for _, p := range problems {
		e := c.On(p)
		if e == nil || e.Runtimes == nil || e.Runtimes.Runs == 0 {
			return nil
		}
		reached := 0
		for k := range shares {
			if k < len(e.Runtimes.reached) {
				reached += e.Runtimes.reached[k]
			}
			shares[k] += float64(reached) / float64(e.Runtimes.samples*study.TargetCount)
		}
	}
	for k := range shares {
		shares[k] /= float64(len(problems))
	}
	return shares
}

// Share returns the ECDF at a position in Budgets, or NaN.
func (c *Contender) Share(problems []*Problem, budget int) float64 {
	if shares := c.ECDF(problems); shares != nil {
		return shares[min(budget, len(shares)-1)]
	}
	return math.NaN()
}

// Longest returns the most evaluations per variable that any of its runs had on some problems.
func (c *Contender) Longest(problems []*Problem) (longest float64) {
	for _, p := range problems {
		for i := 0; c.On(p) != nil && i < len(c.on[p].Runs); i++ {
			longest = max(longest, c.on[p].Runs[i].Spent/float64(p.Example.Dim))
		}
	}
	return longest
}

// A Record counts the problems on which one contender is significantly better than another, neither is, and the other is.
type Record struct{ Wins, Ties, Losses int }

// Up to mostContenders are all followed. Of more, the best few are.
const mostContenders, fewContenders = 14, 7

// chooseContenders keeps the order of the plan if it keeps them all.
func (r *Report) chooseContenders(rivals [][]*Entry) {
	if r.Contenders, r.Rivals = nil, 0; len(rivals) == 0 || len(rivals[0]) == 0 {
		return
	}
	r.Rivals = len(rivals[0])
	chosen := rivals[0]
	if r.Rivals > mostContenders && r.Ranking != nil {
		chosen = nil
		for _, place := range r.Ranking.Places[:fewContenders] {
			chosen = append(chosen, place.Entry)
		}
	} else if r.Rivals > mostContenders {
		chosen = rivals[0][0].Problem.Ranked[:fewContenders]
	}
	for _, first := range chosen {
		c, column := &Contender{}, slices.Index(rivals[0], first)
		for _, entries := range rivals {
			c.Entries = append(c.Entries, entries[column])
		}
		r.Contenders = append(r.Contenders, c)
	}
	if len(rivals) > 1 {
		r.countWins()
	}
	var virtual []*Entry
	for _, entries := range rivals {
		virtual = append(virtual, entries[0].Problem.Virtual...)
	}
	for _, entries := range collect.Partition(virtual, (*Entry).Head) {
		r.Contenders = append(r.Contenders, &Contender{Entries: entries, Virtual: true})
	}
}

// countWins tests every pair of contenders on each problem, with Holm's correction for that problem's pairs.
func (r *Report) countWins() {
	all := r.Contenders
	for _, c := range all {
		c.Against = make([]Record, len(all))
	}
	for k := range all[0].Entries {
		var tests []Comparison
		var raw []float64
		values := make([][]float64, len(all))
		for i, a := range all {
			values[i] = a.Entries[k].Values(r.Measure)
			for j, b := range all[:i] {
				c := r.Compare(a.Entries[k], b.Entries[k], values[i], values[j])
				tests, raw = append(tests, c), append(raw, c.P)
			}
		}
		// Those that are followed may have been chosen among many.
		adjusted := stats.Holm(raw, r.Rivals*(r.Rivals-1)/2)
		for i, a := range all {
			for j, b := range all[:i] {
				switch first, second := &a.Against[j], &b.Against[i]; {
				case math.IsNaN(adjusted[0]) || adjusted[0] >= r.Alpha || a.Entries[k].level(b.Entries[k]):
					first.Ties, second.Ties = first.Ties+1, second.Ties+1
				case tests[0].Verdict == Better:
					first.Wins, second.Losses = first.Wins+1, second.Losses+1
				default:
					first.Losses, second.Wins = first.Losses+1, second.Wins+1
				}
				tests, adjusted = tests[1:], adjusted[1:]
			}
		}
	}
}
