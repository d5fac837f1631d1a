package gpu

import (
	"cmp"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/esgpu/esgpu/gpu/internal/driver"
	"github.com/esgpu/esgpu/gpu/internal/schedule"
	"github.com/esgpu/esgpu/internal/backend"
)

const (
	// maxLanes is several times what the largest GPU runs at once. A larger batch
	// would gain nothing, and would hold back results.
	maxLanes = 1 << 21
	// maxHostBytes bounds the best points that one batch brings back.
	maxHostBytes = 1 << 28
)

// A stream is a backend.Executor. The work of different streams overlaps on the card.
type stream struct {
	*card
	// handle is made on first use.
	handle driver.Stream
	// budget is the most bytes that a batch should take. It shrinks when an allocation fails.
	budget atomic.Int64
	// The arena holds a whole batch, and tables what its launches follow. Each serves the next batch if it is large enough.
	arena, tables buffer
	module        *module
}

type buffer struct {
	address driver.Pointer
	bytes   int64
}

// reserve makes a buffer at least so large, and may lose what it holds. Reserving 0 frees it.
func (s *stream) reserve(b *buffer, bytes int64) (err error) {
	if bytes > 0 && bytes <= b.bytes {
		return nil
	}
	if b.bytes > 0 {
		b.bytes, err = 0, s.context.Free(b.address)
	}
	if err == nil && bytes > 0 {
		if b.address, err = s.context.Alloc(bytes); err == nil {
			b.bytes = bytes
		}
	}
	return err
}

// close needs the context to be current.
func (s *stream) close() error {
	err := errors.Join(s.reserve(&s.arena, 0), s.reserve(&s.tables, 0))
	if s.release(s.module); s.handle != nil {
		err = errors.Join(err, s.handle.Close())
	}
	s.handle, s.module = nil, nil
	return err
}

// tile returns the layout for a batch, given that for one run, with the number of its tiles and the bytes that they take.
func (c *card) tile(one *schedule.Layout, runs int) (l *schedule.Layout, tiles int, bytes int64) {
	l = one.Resized(c.model.TileRuns(one, runs))
	tiles = (runs + l.Runs - 1) / l.Runs
	return l, tiles, l.Arrange(tiles)
}

// Capacity returns as many runs as fill the GPU, fit in the stream's share of its memory, and take a moment for a generation.
func (s *stream) Capacity(p *backend.Program) (int, error) {
	one, err := schedule.NewLayout(p, s.library)
	if err == nil {
		err = s.model.Check(one)
	}
	if err != nil {
		return 0, err
	}
	each := one.Arrange(1)
	if each > s.spare {
		return 0, fmt.Errorf("%w: it needs %d bytes, and %s has %d to spare", backend.ErrTooLarge, each, s.Name, s.spare)
	}
	budget := s.budget.Load()
	runs := int(min(int64(min(maxLanes/p.Widest(), maxHostBytes/(8*p.Dim()))), budget/p.RunBytes()))
	for ; runs > 1; runs = runs * 3 / 4 {
		l, tiles, bytes := s.tile(one, runs)
		// While the card is not full, fewer runs would make a generation no shorter.
		if bytes <= budget && s.model.Course(l.Generation(), tiles).Time <= max(schedule.LaunchTime, 2*s.model.Course(one.Generation(), 1).Time) {
			break
		}
	}
	return max(runs, 1), nil
}

// Open starts a batch. If the allocation fails, Capacity falls and the error wraps backend.ErrSplit.
func (s *stream) Open(p *backend.Program, runs int) (backend.Batch, error) {
	one, err := schedule.NewLayout(p, s.library)
	if err != nil {
		return nil, err
	}
	b := &batch{stream: s, program: p, slots: make([]int, runs)}
	for position := range b.slots {
		b.slots[position] = position
	}
	var bytes int64
	b.layout, _, bytes = s.tile(one, runs)
	err = s.context.Do(func() error { return s.prepare(b.layout, bytes) })
	if errors.Is(err, driver.ErrOutOfMemory) && runs > 1 {
		s.budget.Store(min(s.budget.Load(), bytes/2))
		err = fmt.Errorf("%w: %w", backend.ErrSplit, err)
	}
	if err != nil {
		return nil, err
	}
	b.plan()
	return b, nil
}

// prepare loads a layout's module, zeroes its tensors, and sends what is the same for all runs.
func (s *stream) prepare(l *schedule.Layout, bytes int64) (err error) {
	// This is enough for the tables of nearly any program.
	const tableBytes = 1 << 17
	if s.handle == nil {
		s.handle, err = s.context.NewStream()
	} else {
		// The last batch may have been left with launches queued.
		err = s.handle.Download(nil, 0)
	}
	if err != nil {
		return err
	}
	s.release(s.module)
	if s.module, err = s.acquire(l.Module()); err != nil {
		return err
	}
	if err := cmp.Or(s.reserve(&s.tables, tableBytes), s.reserve(&s.arena, bytes)); err != nil {
		return err
	}
	if err := s.handle.Zero(s.arena.address, bytes); err != nil {
		return err
	}
	return s.handle.Upload(s.arena.address, l.Constants())
}
