package study

import (
	"iter"

	"github.com/esgpu/esgpu/algos"
)

// job is the runs of one batch.
type job struct {
	task     *task
	instance *algos.Instance
	// results names the runs, and a worker fills in the rest.
	results []Result
	err     error
	done    chan struct{}
}

// jobs cuts the plan into batches, in order, as they are asked for.
func (p *Plan) jobs() iter.Seq2[*job, error] {
	return func(yield func(*job, error) bool) {
		left := p.work
		for _, b := range p.blocks {
			for group := range len(b.seeds) * b.shapes {
				in, err := b.instance(group)
				if err != nil {
					yield(nil, err)
					return
				}
				if !p.cut(b, group, in, &left, yield) {
					return
				}
			}
		}
	}
}

// cut yields the batches of one program. left is the plan's work that no batch has yet.
func (p *Plan) cut(b *block, group int, in *algos.Instance, left *float64, yield func(*job, error) bool) bool {
	capacity := int64(b.capacities[group%b.shapes])
	var c *Configuration
	var each float64
	for next, end := int64(0), int64(b.variants)*p.Runs; next < end; {
		j := &job{task: b.task, instance: in, done: make(chan struct{})}
		j.results = make([]Result, 0, min(capacity, end-next))
		// No batch takes more than one thread's share of what is left, so the
		// last ones shrink and the threads finish together.
		share := *left / float64(p.threads)
		for len(j.results) < cap(j.results) && (share > 0 || len(j.results) == 0 || p.threads == 1) {
			if next%p.Runs == 0 {
				c = b.configuration(group*b.variants + int(next/p.Runs))
				each = work(in, c.Generations, c.Evaluations)
			}
			j.results = append(j.results, Result{Configuration: c, Run: p.firstRun + next%p.Runs})
			next++
			share -= each
			*left -= each
		}
		if !yield(j, nil) {
			return false
		}
	}
	return true
}
