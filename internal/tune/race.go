package tune

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/esgpu/esgpu/internal/collect"
	"github.com/esgpu/esgpu/internal/results"
	"github.com/esgpu/esgpu/internal/study"
)

const (
	// mostElite is how many candidates go from one race to the next, and leastRaced the fewest blocks of runs that make a race.
	mostElite, leastRaced = 4, 8
	// The races that have newcomers are followed by one that has finalShare of the runs.
	mostRaces, finalShare = 5, 0.2
	// The best parentShare of a race's candidates give rise to the next race's.
	parentShare = 0.25
)

// firstBlock is the number of tasks that every candidate does. It has each problem equally often, unless they are many.
func (t *tuner) firstBlock() int {
	const least, most = 4, 12
	n := len(t.problems)
	return min((least+n-1)/n*n, most)
}

// A task is some runs on one repeat of a problem.
type task struct {
	*benchmark
	repeat   *study.Configuration
	firstRun int64
}

// task returns that of a number. Tasks go through all the problems in rounds, each in an order of its own.
func (t *tuner) task(number int) task {
	round := number / len(t.problems)
	shuffle := random{seed: t.random.seed + 1 + uint64(round)}
	position := shuffle.permutation(len(t.problems))[number%len(t.problems)]
	p := t.problems[position]
	return task{p, p.repeats[(round+position)%len(p.repeats)], int64(round/len(p.repeats)) * t.width}
}

// search returns the elite, the best first.
func (t *tuner) search(ctx context.Context) (elite []*candidate, err error) {
	left := func() int { return int((t.Budget - t.Validation - t.spent) / t.width) }
	block, total := t.firstBlock(), left()
	final := int(finalShare * float64(total))
	races := min(max((total-final)/(30*block), 1), mostRaces)
	var parents []*candidate
	for race := 1; race <= races; race++ {
		// The first race has twice the share, since it must cover the whole space.
		budget := (left() - final) * collect.Choose(race == 1, 2, 1) / (races - race + collect.Choose(race == 1, 2, 1))
		newcomers, err := t.newcomers(max(entrants(budget, block)-len(elite), 1), parents)
		if err != nil {
			return nil, err
		} else if len(newcomers) == 0 {
			break // every setting has been tried
		}
		for _, c := range newcomers {
			c.race, t.tried = race, append(t.tried, c)
		}
		ranked, err := t.race(ctx, elite, newcomers, budget)
		if err != nil {
			return nil, err
		}
		elite, parents = ranked[:min(len(ranked), mostElite)], ranked[:min(len(ranked), max(2*mostElite, int(parentShare*float64(len(ranked)))))]
	}
	// The last race has no newcomers, and tells the best apart on fresh tasks.
	ranked, err := t.race(ctx, nil, parents[:min(len(parents), 2*mostElite)], left())
	return ranked[:min(len(ranked), mostElite)], err
}

// entrants returns how many candidates a race can afford.
func entrants(budget, block int) int {
	cost := func(n int) (runs int) {
		for done, upTo := 0, block; ; done, upTo, n = upTo, 2*upTo, survivors(n) {
			if runs += n * (upTo - done); n <= mostElite+2 {
				return runs
			}
		}
	}
	n := 2
	for step := budget; step > 0; step /= 2 {
		for cost(n+step) <= budget {
			n += step
		}
	}
	return n
}

func survivors(n int) int { return min(n, max((n+1)/3, mostElite+2)) }

// race has its candidates do ever more tasks while the budget lasts, and drops the worse ones after each step. It returns them all in order of merit.
// The elite have earned their place on earlier tasks, so they stay to the end.
func (t *tuner) race(ctx context.Context, elite, newcomers []*candidate, budget int) ([]*candidate, error) {
	alive, block := slices.Concat(elite, newcomers), t.firstBlock()
	var dropped []*candidate
	var tasks []int
	for depth := block; ; depth *= 2 {
		more := min(depth-len(tasks), budget/len(alive))
		if more > block {
			more -= more % block
		}
		if more == 0 || more < block && len(t.problems) <= block || len(alive) == 1 && len(tasks) > 0 {
			return append(alive, dropped...), nil
		}
		for range more {
			tasks, t.tasks = append(tasks, t.tasks), t.tasks+1
		}
		if err := t.step(ctx, alive, tasks[len(tasks)-more:]); err != nil {
			return nil, err
		}
		budget -= more * len(alive)
		var out []*candidate
		alive, out = t.cull(alive, elite, tasks)
		dropped = append(out, dropped...)
	}
}

// cull puts the candidates in order of their mean scores, on a race's tasks and on the earlier ones that all of them have done. It
// keeps the better third, less those that are significantly worse than the best, but never fewer than the elite will be.
func (t *tuner) cull(alive, elite []*candidate, tasks []int) (kept, dropped []*candidate) {
	const critical = 2 // standard errors
	var common []int
	for task := range tasks[len(tasks)-1] + 1 {
		if !slices.ContainsFunc(alive, func(c *candidate) bool { return c.runs[task] == nil }) {
			common = append(common, task)
		}
	}
	scores, means := map[*candidate][]float64{}, map[*candidate]float64{}
	for i, row := range t.table(alive, common) {
		scores[alive[i]], means[alive[i]] = row, mean(row)
	}
	slices.SortStableFunc(alive, func(a, b *candidate) int { return cmp.Compare(means[a], means[b]) })
	worse := func(c *candidate) bool {
		lead, squares, n := means[c]-means[alive[0]], 0.0, float64(len(common))
		for k, score := range scores[c] {
			d := score - scores[alive[0]][k] - lead
			squares += float64(d * d)
		}
		return n > 2 && lead > (critical+float64(4/n))*math.Sqrt(squares/(n-1)/n) // nearly Student's t at 5%
	}
	for place, c := range alive {
		if place < mostElite || slices.Contains(elite, c) || place < survivors(len(alive)) && !worse(c) {
			kept = append(kept, c)
		} else {
			dropped = append(dropped, c)
		}
	}
	return kept, dropped
}

// step has some candidates do some consecutive tasks, in one plan.
func (t *tuner) step(ctx context.Context, candidates []*candidate, tasks []int) error {
	var blocks []study.Settings
	// The tasks on one repeat have consecutive run numbers, and share a block.
	visits := map[string][]int{}
	for _, numbers := range collect.Partition(tasks, func(number int) *study.Configuration { return t.task(number).repeat }) {
		first := t.task(numbers[0])
		visits[first.key+repeatKey(first.repeat)] = numbers
		for _, kin := range collect.Partition(candidates, func(c *candidate) *arm { return c.arm }) {
			b := t.blockOf(kin, first.benchmark, first.repeat)
			b.FirstRun, b.Runs = first.firstRun, t.width*int64(len(numbers))
			blocks = append(blocks, b)
		}
	}
	byKey := map[string]*candidate{}
	for _, c := range candidates {
		byKey[c.String()] = c
	}
	var last *study.Configuration
	var owner *candidate
	var numbers []int
	t.steps++
	err := t.sweep(ctx, filepath.Join(results.RacesFolder, fmt.Sprintf("%03d", t.steps)), blocks, func(r *study.Result) {
		if c := r.Configuration; c != last {
			last, owner, numbers = c, nil, visits[problemKey(c)+repeatKey(c)]
			for _, a := range t.arms {
				if a.algorithm.Name == c.Algorithm.Name && owner == nil {
					owner = byKey[a.settingKey(c.Param)]
				}
			}
		}
		if visit := int((r.Run - last.FirstRun) / t.width); owner != nil && visit < len(numbers) {
			owner.runs[numbers[visit]] = append(owner.runs[numbers[visit]], t.outcomeOf(r))
		}
	})
	for _, c := range candidates {
		if err == nil && slices.ContainsFunc(tasks, func(task int) bool { return int64(len(c.runs[task])) != t.width }) {
			return study.Refuse("", "%v does not mean the same on all the problems; tune them apart", c)
		}
	}
	return err
}
