package cpu

import (
	"fmt"
	"runtime"

	"github.com/esgpu/esgpu/cpu/internal/simd"
	"github.com/esgpu/esgpu/internal/backend"
)

// An executor is one thread, working on a tile of runs that stays in its cache.
type executor struct {
	kernels *simd.Kernels
	memory  int64
	batch   *batch
	pool    *threadPool // nil for an executor that works alone
}

// Replacing a batch this large is worth a collection, lest both be held at once.
const collectBytes = 64 << 20

func (e *executor) Open(p *backend.Program, runs int) (backend.Batch, error) {
	capacity, err := e.Capacity(p)
	if err != nil {
		return nil, err
	}
	if runs < 1 || runs > capacity {
		return nil, fmt.Errorf("a batch holds 1 to %d runs, not %d", capacity, runs)
	}
	if old := e.batch; old != nil {
		if old.program == p && runs <= old.room {
			old.reset(runs)
			return old, nil
		}
		e.batch = nil
		if footprint(old.program, old.room) > collectBytes {
			runtime.GC()
		}
	}
	e.batch = newBatch(e.kernels, p, runs)
	if e.pool != nil {
		e.batch.pool = e.pool
	}
	return e.batch, nil
}
