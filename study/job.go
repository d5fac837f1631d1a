package study

import (
	"iter"

	"github.com/esgpu/esgpu/algos"
)

// job is the runs of one batch.
type job struct {
	task     *task
	instance *algos.Instance
	// detailed is the same program with populations, for the runs numbered in chosen.
	detailed *algos.Instance
	chosen   []int64
	// results names the runs, and a worker fills in the rest.
	results []Result
	work    float64
	err     error
	done    chan struct{}
}

// position is a point in the plan's order: the runs before it, their work, and
// the configuration of the last of them.
type position struct {
	runs int64
	work float64
	last *Configuration
}

// jobs cuts the plan from a position on into batches for a crew, in order, as they are asked for.
func (p *Plan) jobs(c *crew, from position) iter.Seq2[*job, error] {
	return func(yield func(*job, error) bool) {
		skip, left, last := from.runs, p.work-from.work, from.last
		for i, b := range p.blocks {
			for group := range len(b.seeds) * b.shapes {
				end := int64(b.variants) * b.settings.Runs
				next := min(skip, end)
				if skip -= next; next == end {
					continue
				}
				in, err := b.instance(group, b.detail)
				var detailed *algos.Instance
				if err == nil && len(b.chosen) > 0 {
					detailed, err = b.instance(group, algos.Populations)
				}
				if err != nil {
					yield(nil, err)
					return
				}
				for next < end {
					most := min(int64(c.capacities[i][group%b.shapes]), end-next)
					j := p.cut(b, group, in, last, next, most, c.share(p.work, left))
					j.detailed, j.chosen = detailed, b.chosen
					next, left = next+int64(len(j.results)), left-j.work
					last = j.results[len(j.results)-1].Configuration
					if !yield(j, nil) {
						return
					}
				}
			}
		}
	}
}

// cut returns a batch of one program's runs from next on. It ends at most runs, or once it has share of work.
// c is the configuration of the run before, whose pointer the rest of its runs must keep.
func (p *Plan) cut(b *block, group int, in *algos.Instance, c *Configuration, next, most int64, share float64) *job {
	j := &job{task: b.task, instance: in, results: make([]Result, 0, most), done: make(chan struct{})}
	for end := next + most; next < end && (len(j.results) == 0 || j.work < share); next++ {
		if next%b.settings.Runs == 0 {
			c = b.configuration(group*b.variants + int(next/b.settings.Runs))
		}
		j.results = append(j.results, Result{Configuration: c, Run: c.FirstRun + next%c.Runs})
		j.work += work(in, c.Generations, c.Evaluations)
	}
	return j
}
