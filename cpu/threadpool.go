package cpu

import (
	"sync"
	"sync/atomic"
)

// leastShare is the work, in values of a tensor, that pays for waking another thread.
const leastShare = 1 << 17

// A threadPool is the threads of some executors. Those with no large batch of their own help with the others'.
type threadPool struct {
	threads int
	busy    atomic.Int32
}

// shares reports whether so much work is worth sharing, and there is a thread to take some.
func (b *batch) shares(work int) bool { return b.large && work >= 2*leastShare && b.pool.each() > 1 }

// each returns the number of threads for each batch that is at work.
func (t *threadPool) each() int { return t.threads / max(1, int(t.busy.Load())) }

// share does a job in ranges that make up 0 to n and start at multiples of grain, at once.
// Each range gets a batch with b's tensors and scratch rows of its own, and must leave the
// caches of the tensors and layouts as they are. Copying the job keeps the caller's off the heap.
func share[Job any](b *batch, job Job, do func(*Job, *batch, int, int), work, n, grain int) {
	pieces := (n + grain - 1) / grain
	parts := max(1, min(b.pool.each(), work/leastShare, pieces))
	start := func(part int) int { return min(n, int(int64(pieces)*int64(part)/int64(parts))*grain) }
	var done sync.WaitGroup
	// All parts get goroutines: one left waiting behind a running goroutine is slow to be taken by another thread.
	for part := range parts {
		worker := b
		if part > 0 {
			worker = b.helper(part - 1)
		}
		done.Go(func() { do(&job, worker, start(part), start(part+1)) })
	}
	done.Wait()
}

func (b *batch) helper(i int) *batch {
	if i == len(b.helpers) {
		b.helpers = append(b.helpers, &batch{
			kernels: b.kernels, program: b.program, room: b.room, chunk: b.chunk, stores: b.stores, layouts: b.layouts,
			scratch: newScratch(len(b.words[0])),
		})
	}
	h := b.helpers[i]
	h.runs, h.generation, h.redrawn = b.runs, b.generation, 0
	return h
}
