package tune

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/problem"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/stats"
	"github.com/esgpu/esgpu/internal/study"
)

// alpha is the level of significance.
const alpha = 0.05

// Outcome is what a tuning has found.
type Outcome struct {
	Measure Measure
	// Settings has the elite in the order that the races gave them, and then each algorithm's defaults.
	Settings []*Setting
	// Reference is the best of the defaults, or nil if none of them can be run.
	Reference *Setting
	// Tried counts the candidates, and Spent all the runs. Each setting has had Runs of those on fresh seeds.
	Tried, Runs int
	Spent       int64
	// FreshInstances says that those runs were on new instances too.
	FreshInstances bool
	// parameters names those that were tuned.
	parameters []string
}

// A Setting is one of the elite, or an algorithm's defaults, with its results on fresh runs.
type Setting struct {
	Label string
	*candidate
	// Score is the mean over the runs, and Success is NaN if there is nothing to judge by.
	Score, Success float64
	// P is that of Wilcoxon's test against the reference, with Holm's correction. Effect is negative if it is the better. Both are NaN for defaults.
	P, Effect float64
	scores    []float64
}

// validate runs the elite and the defaults on a seed, and on instances, that no race has used.
func (t *tuner) validate(ctx context.Context, elite []*candidate) (*Outcome, error) {
	const fewRuns, mostInstances = 5, 100
	o := &Outcome{Measure: t.Measure, Tried: len(t.tried)}
	var defaults []*Setting
	for _, a := range t.arms {
		c := &candidate{arm: a}
		if t.refusal(c) == nil && !slices.ContainsFunc(defaults, func(s *Setting) bool { return s.sameAs(c) }) {
			defaults = append(defaults, &Setting{Label: t.defaultLabel(a, len(defaults)+1), candidate: c})
		}
		for _, r := range a.ranges {
			if !slices.Contains(o.parameters, r.Name) {
				o.parameters = append(o.parameters, r.Name)
			}
		}
	}
	problems := int64(len(t.problems))
	for i, c := range elite[:min(int64(len(elite)), max(1, t.Validation/(fewRuns*problems)-int64(len(defaults))))] {
		o.Settings = append(o.Settings, &Setting{Label: fmt.Sprint("elite ", i+1), candidate: &candidate{arm: c.arm, values: c.values}})
	}
	o.Settings = append(o.Settings, defaults...)
	// An elite setting that is the default is run once, as the default.
	twin := func(s *Setting) *Setting {
		if i := slices.IndexFunc(defaults, func(d *Setting) bool { return d.sameAs(s.candidate) }); i >= 0 {
			return defaults[i]
		}
		return s
	}
	distinct := collect.Filter(o.Settings, func(s *Setting) bool { return twin(s) == s })
	each := t.Validation / (problems * int64(len(distinct)))
	runs := (each + mostInstances - 1) / mostInstances
	var blocks []study.Settings
	byLabel := map[string]*[]outcome{}
	for _, s := range distinct {
		for _, p := range t.problems {
			b := t.blockOf([]*candidate{s.candidate}, p, p.repeats[0])
			b.Label, b.FirstRun = s.Label, 0
			o.FreshInstances = t.refresh(&b, p, each/runs, runs) || o.FreshInstances
			blocks = append(blocks, b)
		}
		byLabel[s.Label] = new([]outcome)
	}
	err := t.sweep(ctx, results.ValidationFolder, blocks, func(r *study.Result) {
		own := byLabel[r.Configuration.Label]
		*own = append(*own, t.outcomeOf(r))
	})
	if err != nil {
		return nil, err
	}
	o.Spent, o.Runs = t.spent, len(*byLabel[distinct[0].Label])
	outcomes := make([]outcome, len(distinct))
	for run := range o.Runs {
		for i, s := range distinct {
			outcomes[i] = (*byLabel[s.Label])[run]
			s.Success += outcomes[i].success
		}
		for i, score := range t.scores(outcomes) {
			distinct[i].scores = append(distinct[i].scores, score)
		}
	}
	for _, s := range distinct {
		s.Score, s.Success, s.P, s.Effect = mean(s.scores), s.Success/float64(o.Runs), math.NaN(), math.NaN()
	}
	for _, s := range o.Settings {
		same := twin(s)
		s.Score, s.Success, s.P, s.Effect, s.scores = same.Score, same.Success, same.P, same.Effect, same.scores
	}
	o.compare(defaults)
	return o, nil
}

// defaultLabel names the algorithm if there are several, and adds a number if that does not tell them apart.
func (t *tuner) defaultLabel(a *arm, number int) string {
	if len(t.arms) == 1 {
		return "default"
	}
	twins := slices.ContainsFunc(t.arms, func(other *arm) bool { return other != a && other.algorithm.Name == a.algorithm.Name })
	return "default " + a.algorithm.Name + collect.Choose(twins, fmt.Sprint(" ", number), "")
}

// sameAs reports whether two candidates agree in every parameter that has an effect.
func (c *candidate) sameAs(other *candidate) bool {
	return c.algorithm.Name == other.algorithm.Name && !slices.ContainsFunc(c.algorithm.Params, func(p param.Param) bool {
		a, _ := c.value(p.Name)
		b, _ := other.value(p.Name)
		return a != b
	})
}

// refresh gives a block a new seed, and so many new instances with so many runs each. It reports whether the problem has instances.
func (t *tuner) refresh(b *study.Settings, p *benchmark, instances, runs int64) (fresh bool) {
	b.Seeds = []uint64{0}
	for _, p := range t.problems {
		for _, c := range p.repeats {
			b.Seeds[0] = max(b.Seeds[0], c.Seed)
		}
	}
	for b.Seeds[0]++; slices.ContainsFunc(p.repeats, func(c *study.Configuration) bool { return c.Seed == b.Seeds[0] }); b.Seeds[0]++ {
	}
	for i, name := range p.repeats[0].FunctionParams {
		last := slices.MaxFunc(p.repeats, func(a, b *study.Configuration) int { return cmp.Compare(a.FunctionValues[i], b.FunctionValues[i]) }).FunctionValues[i]
		if !problem.IsRepeat(name) || last == 0 && name != problem.Instance {
			continue
		}
		b.Params[name] = nil
		for k := range collect.Choose(fresh, 1, instances) {
			b.Params[name] = append(b.Params[name], fmt.Sprint(int64(last)+1+k))
		}
		fresh = true
	}
	b.Runs = collect.Choose(fresh, runs, instances*runs)
	return fresh
}

// compare tests the elite against the best of the defaults.
func (o *Outcome) compare(defaults []*Setting) {
	if len(defaults) == 0 {
		return
	}
	o.Reference = slices.MinFunc(defaults, func(a, b *Setting) int { return cmp.Compare(a.Score, b.Score) })
	elite := o.Settings[:len(o.Settings)-len(defaults)]
	raw := make([]float64, len(elite))
	for i, s := range elite {
		test := stats.Wilcoxon(s.scores, o.Reference.scores)
		raw[i], s.Effect = test.P, test.Effect
	}
	for i, p := range stats.Holm(raw, len(elite)*len(defaults)) {
		elite[i].P = p
	}
}
