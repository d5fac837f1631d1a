package study

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/esgpu/esgpu/backend"
	"github.com/esgpu/esgpu/cpu"
)

// Result is the outcome of one run. Values are in the problem's own sign, and
// NaN where none was finite.
type Result struct {
	// Configuration is the same pointer for all of a configuration's runs.
	Configuration *Configuration
	Run           int64
	// Best is the best value ever seen and X its point. Final is the best of the last generation.
	Best, Final float64
	X           []float64
	// Generations does not count the first population.
	Generations, Evaluations int64
	Stop                     backend.Stop
	// Time is the run's share of the time that its batch took.
	Time time.Duration
}

const (
	tick = 100 * time.Millisecond
	// wholePlan is the plan's work in the units that workers count progress in.
	wholePlan = 1 << 60
)

// Run executes the plan and calls emit for each run, in plan order. progress,
// unless nil, is told the fraction done about ten times a second. Both are
// called on the caller's goroutine. When ctx ends or either fails, Run returns at
// once, and the workers end when they next look up from their batches.
func (p *Plan) Run(ctx context.Context, emit func(*Result) error, progress func(fraction float64) error) error {
	// Devices of its own, because a cancelled call's workers may still hold theirs.
	devices, err := cpu.Devices(p.threads)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	var done atomic.Int64
	waiting, ordered := make(chan *job, 2*len(devices)), make(chan *job, p.window())
	for _, device := range devices {
		w := &worker{device: device, advance: func(work float64) { done.Add(int64(work / p.work * wholePlan)) }}
		go func() {
			for j := range waiting {
				j.err = w.run(ctx, j)
				close(j.done)
			}
		}()
	}
	var dealErr error
	go func() {
		dealErr = p.deal(ctx, ordered, waiting)
		close(waiting)
		close(ordered)
	}()

	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for j := range ordered {
		for finished := false; !finished; {
			select {
			case <-ctx.Done():
				return ctx.Err()
			case <-j.done:
				finished = true
			case <-ticker.C:
				if progress == nil {
					continue
				}
				if err := progress(min(1, float64(done.Load())/wholePlan)); err != nil {
					return err
				}
			}
		}
		if j.err != nil {
			return j.err
		}
		for i := range j.results {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := emit(&j.results[i]); err != nil {
				return err
			}
		}
	}
	return dealErr
}

// deal sends every job to each queue in turn.
func (p *Plan) deal(ctx context.Context, queues ...chan<- *job) error {
	for j, err := range p.jobs() {
		if err != nil {
			return err
		}
		for _, queue := range queues {
			select {
			case queue <- j:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
	}
	return nil
}

// window returns how many batches may be ahead of the one being emitted: enough
// that a slow batch does not idle the other threads, within a bound on memory.
func (p *Plan) window() int {
	const budget, resultBytes = 16 << 20, 96
	largest := 1
	for _, b := range p.blocks {
		for _, capacity := range b.capacities {
			largest = max(largest, capacity*(resultBytes+8*b.task.Dim()))
		}
	}
	return min(max(budget/largest, 2*p.threads), 256*p.threads)
}
