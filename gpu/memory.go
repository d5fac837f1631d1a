package gpu

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"unsafe"

	"github.com/esgpu/esgpu/gpu/internal/driver"
	"github.com/esgpu/esgpu/internal/backend"
)

const (
	alignment = 256
	// maxLanes is several times what the largest GPU runs at once. A larger batch
	// would gain nothing, and would hold back results.
	maxLanes = 1 << 21
	// maxHostBytes bounds the best points that one batch brings back.
	maxHostBytes = 1 << 28
)

// layout places a batch in the arena. Its addresses count from the base it was made with.
type layout struct {
	tensors                   []driver.Pointer
	box, limits, start, image driver.Pointer
	positions                 driver.Pointer
	// scratch serves one operation at a time: packing, sorting, a wheel or a formula's registers.
	scratch, end driver.Pointer
}

func arrange(p *backend.Program, f *formulas, runs int, base driver.Pointer) layout {
	l := layout{end: base}
	take := func(bytes int64) driver.Pointer {
		at := l.end
		l.end += driver.Pointer((bytes + alignment - 1) / alignment * alignment)
		return at
	}
	scratch := max(f.registerBytes, 16*int64(p.Widest())) * int64(runs) // a contest sorts one row in another
	for _, t := range p.Tensors {
		l.tensors = append(l.tensors, take(t.Bytes(runs)))
		scratch = max(scratch, t.Bytes(runs))
	}
	dim := int64(p.Dim())
	l.box, l.limits, l.start = take(16*dim), take(16*dim), take(8*dim)
	l.image = take(int64(len(f.image)))
	l.positions, l.scratch = take(4*int64(runs)), take(scratch)
	return l
}

// Capacity returns as many runs as fill the GPU and fit in its free memory.
func (d *card) Capacity(p *backend.Program) (int, error) {
	if err := p.CheckComputes(); err != nil {
		return 0, err
	}
	f := formulasOf(p)
	if need := int64(arrange(p, f, 1, 0).end); need > d.budget {
		return 0, fmt.Errorf("%w: it needs %d bytes, and %s has %d to spare", backend.ErrTooLarge, need, d.Name, d.budget)
	}
	if d.Watchdog && slices.Max(slices.Collect(maps.Values(f.passes()))) > maxThreadWork {
		return 0, fmt.Errorf("one evaluation could outlast the display watchdog of %s", d.Name)
	}
	runs := max(1, min(maxLanes/p.Widest(), maxHostBytes/(8*p.Dim())))
	for int64(arrange(p, f, runs, 0).end) > d.budget {
		runs = runs * 3 / 4
	}
	return runs, nil
}

// Open starts a batch. If the allocation fails, Capacity falls and the error wraps backend.ErrSplit.
func (d *card) Open(p *backend.Program, runs int) (backend.Batch, error) {
	f := formulasOf(p)
	b := &batch{device: d, program: p, runs: runs, formulas: f, passes: f.passes()}
	bytes := int64(arrange(p, f, runs, 0).end)
	err := d.call(func() error {
		if err := d.reserve(bytes); err != nil {
			return err
		}
		b.layout = arrange(p, f, runs, d.arena)
		return b.prepare()
	})
	if errors.Is(err, driver.ErrOutOfMemory) && runs > 1 {
		d.budget = min(d.budget, int64(arrange(p, f, runs/2, 0).end))
		err = fmt.Errorf("%w: %w", backend.ErrSplit, err)
	}
	if err != nil {
		return nil, err
	}
	return b, nil
}

// prepare zeroes the tensors and sends what is the same for all runs.
func (b *batch) prepare() error {
	p, context := b.program, b.device.context
	var box, limits []float64
	for j := range p.Lower {
		box = append(box, p.Lower[j], p.Upper[j])
	}
	for j := range p.Dim() {
		lower, upper := p.Limits(j)
		limits = append(limits, lower, upper)
	}
	err := context.Zero(b.tensors[0], int64(b.box-b.tensors[0]))
	for _, u := range []struct {
		to   driver.Pointer
		data []byte
	}{
		{b.box, bytesOf(box)}, {b.limits, bytesOf(limits)}, {b.start, bytesOf(p.Start)},
		{b.image, b.formulas.image},
	} {
		if err == nil && len(u.data) > 0 {
			err = context.Upload(u.to, u.data)
		}
	}
	return err
}

// bytesOf shares the slice's memory. Every platform with CUDA is little-endian, like the GPU.
func bytesOf[T float64 | uint32](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(T(0))))
}
