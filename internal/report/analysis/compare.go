package analysis

import (
	"math"
	"slices"
	"strconv"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/report/selector"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

// Verdict is what a test shows of one entry against another.
type Verdict int

const (
	// Unclear is no significant difference, which is not to say that there is none.
	Unclear Verdict = iota
	Better
	Worse
	// Tied is a significant difference that is only rounding.
	Tied
)

func (v Verdict) String() string { return [...]string{"unclear", "better", "worse", "tied"}[v] }

// Comparison tests an entry against another. Statistics and effects are positive where the first has the larger values.
type Comparison struct {
	// Pairs is the number of pairs of runs, or 0 if the tests are for unpaired runs.
	Pairs   int
	Rank, T stats.Test
	// P is that of the test which decides. In an Entry it has had Holm's correction.
	P       float64
	Verdict Verdict
}

// Compare tests the values x of a against the values y of b, and corrects for no other test.
// Runs are paired by seed and number if at least half of the smaller sample has a partner.
func (r *Report) Compare(a, b *Entry, x, y []float64) (c Comparison) {
	var pairedX, pairedY []float64
	for i, j := 0, 0; i < len(x) && j < len(y) && !r.Unpaired; {
		switch order := a.Runs[i].compare(b.Runs[j]); {
		case order < 0:
			i++
		case order > 0:
			j++
		default:
			pairedX, pairedY, i, j = append(pairedX, x[i]), append(pairedY, y[j]), i+1, j+1
		}
	}
	if 2*len(pairedX) >= min(len(x), len(y)) {
		c = Comparison{Pairs: len(pairedX), Rank: stats.Wilcoxon(pairedX, pairedY), T: stats.PairedT(pairedX, pairedY)}
	} else {
		c = Comparison{Rank: stats.MannWhitney(x, y), T: stats.Welch(x, y)}
	}
	if c.P = r.decider(&c).P; c.P < r.Alpha {
		if c.Verdict = Better; a.Problem.Sign(r.Measure)*r.decider(&c).Effect > 0 {
			c.Verdict = Worse
		}
	}
	return c
}

func (r *Report) decider(c *Comparison) stats.Test {
	if r.Test == TTest {
		return c.T
	}
	return c.Rank
}

// compareAll tests every entry against its problem's reference, and corrects for all those tests at once.
func (r *Report) compareAll() error {
	var comparisons []*Comparison
	var raw []float64
	if err := r.chooseReferences(); err != nil {
		return err
	}
	for _, p := range r.Problems {
		if p.Reference == nil {
			continue
		}
		// The best was chosen after looking at all, so any pair could have been the one tested.
		if k := len(p.Ranked); r.Baseline == "" {
			r.Family += k * (k - 1) / 2
		} else {
			r.Family += k - 1
		}
		values := p.Reference.Values(r.Measure)
		for _, e := range p.Ranked {
			if e != p.Reference {
				c := r.Compare(e, p.Reference, e.Values(r.Measure), values)
				e.Comparison, comparisons, raw = &c, append(comparisons, &c), append(raw, c.P)
			}
		}
	}
	for i, adjusted := range stats.Holm(raw, r.Family) {
		if comparisons[i].P = adjusted; adjusted >= r.Alpha || math.IsNaN(adjusted) {
			comparisons[i].Verdict = Unclear
		}
	}
	for _, p := range r.Problems {
		for _, e := range p.Ranked {
			if c := e.Comparison; c != nil && c.Verdict != Unclear && e.level(p.Reference) {
				c.Verdict = Tied
			}
		}
		if others := len(p.Ranked) - 1; others > 0 && len(p.With(Worse)) == others {
			p.Winner = p.Reference
		} else if others == 1 && len(p.With(Better)) == 1 {
			p.Winner = p.With(Better)[0]
		}
	}
	return nil
}

func (r *Report) chooseReferences() error {
	baselines, err := r.baselines()
	if err != nil {
		return err
	}
	for _, p := range r.Problems {
		candidates := p.Ranked
		if r.Baseline != "" {
			if candidates = baselines(p); len(candidates) != 1 {
				return study.Refuse("baseline", "%q must match one configuration of each problem, and matches %d on %s", r.Baseline, len(candidates), p.Name())
			}
		}
		if len(candidates) > 0 && len(candidates[0].Runs) > 0 {
			p.Reference = candidates[0]
		}
	}
	return nil
}

// baselines reads Baseline as a selector, or else as an entry's name or number. It
// replaces a number by the entry's name, which finds its like on the other problems.
func (r *Report) baselines() (func(*Problem) []*Entry, error) {
	named := func(e *Entry) bool { return e.Name() == r.Baseline }
	matches, err := selector.Parse(r.Folder.Study, "baseline", r.Baseline)
	if err != nil {
		entries := r.Entries()
		number, notNumber := strconv.Atoi(r.Baseline)
		if notNumber == nil {
			i := slices.IndexFunc(entries, func(e *Entry) bool { return e.Index == number })
			if i < 0 {
				return nil, study.Refuse("baseline", "no configuration of this report has the number %d", number)
			}
			r.Baseline = entries[i].Name()
		} else if !slices.ContainsFunc(entries, named) {
			return nil, err
		}
		matches = func(i int) bool { return notNumber == nil && i == number }
	}
	return func(p *Problem) []*Entry {
		selected := collect.Filter(p.Entries, func(e *Entry) bool { return matches(e.Index) })
		if len(selected) != 1 && slices.ContainsFunc(p.Entries, named) {
			return collect.Filter(p.Entries, named)
		}
		return selected
	}, nil
}

// With returns the entries that have a verdict against the reference, the best first.
func (p *Problem) With(v Verdict) []*Entry {
	return collect.Filter(p.Ranked, func(e *Entry) bool { return e.Comparison != nil && e.Comparison.Verdict == v })
}
