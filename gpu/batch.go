package gpu

import (
	"fmt"

	"gorgonia.org/tensor"

	"github.com/esgpu/esgpu/gpu/internal/driver"
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/bytecode"
)

// batch is a backend.Batch. Its tensors are packed for the present number of
// runs, exactly as the host's are.
type batch struct {
	layout
	device   *card
	program  *backend.Program
	runs     int
	formulas *formulas
	passes   map[*bytecode.Program]int

	generation uint32
	args       []uint64
	// err is the first failure. Nothing is launched after it.
	err error
}

func hostBytes(t backend.Tensor, data *tensor.Dense) []byte {
	if t.Kind == backend.Uint32 {
		return bytesOf(data.Uint32s())
	}
	return bytesOf(data.Float64s())
}

func (b *batch) Write(t backend.Tensor, data *tensor.Dense) error {
	bytes := hostBytes(t, data)
	if want := t.Bytes(b.runs); int64(len(bytes)) != want {
		return fmt.Errorf("tensor %d takes %d bytes, not %d", t.ID, want, len(bytes))
	}
	return b.device.call(func() error { return b.device.context.Upload(b.tensors[t.ID], bytes) })
}

func (b *batch) Read(t backend.Tensor) (*tensor.Dense, error) {
	data := t.Host(b.runs)
	return data, b.device.call(func() error { return b.device.context.Download(hostBytes(t, data), b.tensors[t.ID]) })
}

func (b *batch) Do(ops []backend.Op, generation uint32) error {
	return b.device.call(func() error {
		b.generation = generation
		b.doAll(ops)
		return b.err
	})
}

func (b *batch) Live() (int, error) {
	stops, err := b.Read(b.program.RunState.Stop)
	live := 0
	for _, stop := range stops.Uint32s() {
		if backend.Stop(stop) == backend.Running {
			live++
		}
	}
	return live, err
}

// Keep goes through the scratch space, since threads cannot safely pack in place.
func (b *batch) Keep(positions []int) error {
	before := b.runs
	if b.runs = len(positions); b.runs == 0 {
		return nil
	}
	words := make([]uint32, b.runs)
	for i, at := range positions {
		words[i] = uint32(at)
	}
	return b.device.call(func() error {
		if err := b.device.context.Upload(b.positions, bytesOf(words)); err != nil {
			return err
		}
		for _, t := range b.program.Tensors {
			width := t.Width * t.Kind.Size() / 4
			b.launch("keep", width, width, t.Rows, b.scratch, t, before, b.positions, t.Rows)
			b.launch("keep", width, width, t.Rows, t, b.scratch, b.runs, driver.Pointer(0), t.Rows)
		}
		return b.err
	})
}

// Pace queues about one launch's worth of work between waits, so that an interrupt is seen soon.
func (b *batch) Pace() int {
	if b.program.BlackBox != nil {
		return 1
	}
	perLane := breedWork * b.program.Dim()
	for _, passes := range b.passes {
		perLane += passes
	}
	work := int64(b.runs) * int64(b.program.Widest()) * int64(perLane)
	return int(min(max(maxLaunchWork/max(work, 1), 1), 64))
}
