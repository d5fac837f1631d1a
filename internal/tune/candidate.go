package tune

import (
	"fmt"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/lane"
	"github.com/esgpu/esgpu/internal/param"
	"github.com/esgpu/esgpu/internal/plan"
	"github.com/esgpu/esgpu/internal/study"
)

// A candidate is a setting of an arm. That of the defaults has nil for its values, even if the arm has no ranges.
type candidate struct {
	*arm
	// place has a share from 0 to 1 of each range, and values what that stands for.
	place  []float64
	values []param.Value
	race   int
	// runs has the outcomes of each task that it has done.
	runs map[int][]outcome
}

func newCandidate(a *arm, place []float64) *candidate {
	c := &candidate{arm: a, place: place, values: []param.Value{}, runs: map[int][]outcome{}}
	for i, r := range a.ranges {
		c.values = append(c.values, r.At(place[i]))
	}
	return c
}

// value returns that of one of the algorithm's parameters, or false if it has no effect.
func (c *candidate) value(name string) (param.Value, bool) {
	given := func(name string) []param.Value {
		if i := c.position(name); i < 0 {
			return c.example.ValuesOf(name)
		} else if c.values != nil {
			return c.values[i : i+1]
		}
		p, _ := c.algorithm.Params.Lookup(name)
		return []param.Value{p.Default}
	}
	p, ok := c.algorithm.Params.Lookup(name)
	if !ok || !p.Acts(given) {
		return param.Value{}, false
	}
	return given(name)[0], true
}

// settingKey is the same for a candidate and its configurations.
func (a *arm) settingKey(value func(string) (param.Value, bool)) string {
	key := a.algorithm.Name
	for _, p := range a.algorithm.Params {
		if v, ok := value(p.Name); ok && (a.position(p.Name) >= 0 || a.fixed[p.Name] != nil) {
			key += " " + p.Name + "=" + v.String()
		}
	}
	return key
}

func (c *candidate) String() string { return c.settingKey(c.value) }

// blockOf returns the settings of some candidates of one arm on a repeat of a problem. Those that differ only in per-run parameters will share batches.
func (s *space) blockOf(candidates []*candidate, p *benchmark, repeat *study.Configuration) study.Settings {
	a := candidates[0].arm
	b := s.block(a, p, repeat)
	if len(candidates[0].values) > 0 {
		b.Samples, b.Points = int64(len(candidates)), map[string][]param.Value{}
		for i, r := range a.ranges {
			seen := map[param.Value]bool{}
			for _, c := range candidates {
				v := c.values[i]
				if b.Points[r.Name] = append(b.Points[r.Name], v); !seen[v] {
					b.Params[r.Name], seen[v] = append(b.Params[r.Name], v.String()), true
				}
			}
		}
	}
	dropIdle(&b)
	return b
}

// refusal returns why a candidate cannot be run, as with more parents than offspring, or else nil.
func (s *space) refusal(c *candidate) error {
	var shape strings.Builder
	for i, v := range c.values {
		if !c.ranges[i].Param.PerRun {
			fmt.Fprint(&shape, " ", v)
		}
	}
	key := fmt.Sprint(c.values == nil, shape.String())
	if _, checked := c.refusals[key]; !checked {
		var blocks []study.Settings
		for _, alike := range collect.Partition(s.problems, func(p *benchmark) string {
			return fmt.Sprint(p.repeats[0].Dim, p.repeats[0].Evaluations, p.repeats[0].Definition)
		}) {
			blocks = append(blocks, s.blockOf([]*candidate{c}, alike[0], alike[0].repeats[0]))
		}
		_, c.refusals[key] = plan.New(blocks, nil)
	}
	return c.refusals[key]
}

// random is a stream of numbers that depends only on its seed.
type random struct {
	seed  uint64
	count uint32
}

func (r *random) uniform() float64 {
	r.count++
	// No run has an individual of this number, and no sample a purpose.
	w0, w1, _, _ := lane.Philox(r.count, 0, 2, 1<<32-1, uint32(r.seed), uint32(r.seed>>32))
	return lane.Uniform(w0, w1)
}

func (r *random) below(n int) int { return min(int(r.uniform()*float64(n)), n-1) }

// normal is near enough to one, and has the same bits everywhere.
func (r *random) normal() float64 {
	const root3 = 1.7320508075688772
	return float64((r.uniform() + r.uniform() + r.uniform() + r.uniform() - 2) * root3)
}

func (r *random) permutation(n int) []int {
	order := make([]int, n)
	for i := range order {
		j := r.below(i + 1)
		order[i] = order[j]
		order[j] = i
	}
	return order
}

// newcomers returns up to some candidates that have not been tried. Without parents they are a Latin hypercube.
func (t *tuner) newcomers(count int, parents []*candidate) (all []*candidate, refusal error) {
	const attempts = 20
	for attempt := 0; attempt < attempts && len(all) < count; attempt++ {
		var drawn []*candidate
		if parents == nil {
			drawn = t.hypercube(count - len(all))
		}
		for len(drawn) < count-len(all) {
			drawn = append(drawn, t.offspring(parents, 1+float64(attempt)/2))
		}
		for _, c := range drawn {
			key := c.String()
			if len(all) == count || t.known[key] {
				continue
			} else if err := t.refusal(c); err != nil {
				refusal = err
				continue
			}
			all, t.known[key] = append(all, c), true
		}
	}
	if len(all) > 0 || parents != nil {
		return all, nil
	}
	return nil, refusal
}

// hypercube gives the arms equal shares.
func (t *tuner) hypercube(count int) (all []*candidate) {
	each := (count + len(t.arms) - 1) / len(t.arms)
	strata := map[*arm][][]int{}
	for _, a := range t.arms {
		for range a.ranges {
			strata[a] = append(strata[a], t.random.permutation(each))
		}
	}
	for k := range each {
		for _, a := range t.arms {
			place := make([]float64, len(a.ranges))
			for i := range place {
				place[i] = (float64(strata[a][i][k]) + t.random.uniform()) / float64(each)
			}
			all = append(all, newCandidate(a, place))
		}
	}
	return all
}

// offspring varies one of the parents, which are in order of merit. Its step is normal, with the covariance of the parents times
// a stretch, so it shrinks as they agree and follows the valley that they lie in.
func (t *tuner) offspring(parents []*candidate, stretch float64) *candidate {
	const leastStep, differences, stepFactor = 0.02, 3, 0.4
	u := t.random.uniform()
	parent := parents[min(int(float64(u*u)*float64(len(parents))), len(parents)-1)]
	kin := collect.Filter(parents, func(c *candidate) bool { return c.arm == parent.arm })
	place := slices.Clone(parent.place)
	for range differences {
		a, b, factor := kin[t.random.below(len(kin))], kin[t.random.below(len(kin))], float64(stepFactor*stretch)*t.random.normal()
		for i := range place {
			place[i] += float64(factor * (a.place[i] - b.place[i]))
		}
	}
	for i, r := range parent.ranges {
		if r.Ordered() {
			// A few kin say little of the spread.
			place[i] += float64(float64(stretch*max(leastStep, 0.3/float64(len(kin)*len(kin)))) * t.random.normal())
			place[i] = min(max(place[i], -place[i]), 2-place[i])
		} else if u := t.random.uniform(); u < float64(0.1*stretch) {
			place[i] = t.random.uniform()
		} else {
			place[i] = collect.Choose(u < 0.4, kin[t.random.below(len(kin))], parent).place[i]
		}
		place[i] = min(max(place[i], 0), 1)
	}
	return newCandidate(parent.arm, place)
}
