package gpu

import (
	"fmt"
	"slices"

	"gorgonia.org/tensor"

	"github.com/esgpu/esgpu/gpu/internal/schedule"
	"github.com/esgpu/esgpu/internal/backend"
)

// batch is a backend.Batch. Its runs are in the first slots of its tiles, in no particular order. The last
// tile's other slots hold copies of runs, or runs that were dropped, which do no harm by going on.
type batch struct {
	*stream
	program *backend.Program
	layout  *schedule.Layout
	// slots has the slot of the run at each position.
	slots []int
	// course is for a generation with the present number of tiles.
	course schedule.Course
	// generations is the table for many of them, while that is on the card.
	generations *schedule.Table
}

func (b *batch) tiles() int { return (len(b.slots) + b.layout.Runs - 1) / b.layout.Runs }

func (b *batch) plan() { b.course = b.model.Course(b.layout.Generation(), b.tiles()) }

func hostBytes(t backend.Tensor, data *tensor.Dense) []byte {
	if t.Kind == backend.Uint32 {
		return schedule.Bytes(data.Uint32s())
	}
	return schedule.Bytes(data.Float64s())
}

// pair calls f with the same row of a run in a tensor's two forms, for each of the slots, which are by position.
// Positions past the batch's last stand for the run in its last slot.
func (b *batch) pair(t backend.Tensor, host, device []byte, slots []int, f func(host, device []byte)) {
	_, stride := b.layout.Place(t)
	size, runs, perTile := t.Width*t.Kind.Size(), len(b.slots), b.layout.Runs
	last := slices.Index(b.slots, runs-1)
	for row := range t.Rows {
		for position, slot := range slots {
			if position >= runs {
				position = last
			}
			f(host[(row*runs+position)*size:][:size], device[slot/perTile*int(stride)+(row*perTile+slot%perTile)*size:][:size])
		}
	}
}

func (b *batch) Write(t backend.Tensor, data *tensor.Dense) error {
	host := hostBytes(t, data)
	if want := t.Bytes(len(b.slots)); int64(len(host)) != want {
		return fmt.Errorf("tensor %d takes %d bytes, not %d", t.ID, want, len(host))
	}
	offset, stride := b.layout.Place(t)
	device, slots := make([]byte, stride*int64(b.tiles())), slices.Clip(b.slots)
	for len(slots) < b.tiles()*b.layout.Runs {
		slots = append(slots, len(slots))
	}
	b.pair(t, host, device, slots, func(host, device []byte) { copy(device, host) })
	return b.context.Do(func() error { return b.handle.Upload(b.arena.address+uint64(offset), device) })
}

func (b *batch) Read(t backend.Tensor) (*tensor.Dense, error) {
	data := t.Host(len(b.slots))
	device, err := b.download(b.layout.Place(t))
	if err == nil {
		b.pair(t, hostBytes(t, data), device, b.slots, func(host, device []byte) { copy(host, device) })
	}
	return data, err
}

// download returns a region of every tile.
func (b *batch) download(offset, stride int64) ([]byte, error) {
	device := make([]byte, stride*int64(b.tiles()))
	return device, b.context.Do(func() error { return b.handle.Download(device, b.arena.address+uint64(offset)) })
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

// Keep moves only the runs that are beyond the slots that will be in use, each into a hole.
func (b *batch) Keep(positions []int) error {
	slots, taken := make([]int, len(positions)), make([]bool, len(positions))
	for i, position := range positions {
		if slots[i] = b.slots[position]; slots[i] < len(slots) {
			taken[slots[i]] = true
		}
	}
	var moves []uint32
	hole := 0
	for i, slot := range slots {
		if slot >= len(slots) {
			hole += slices.Index(taken[hole:], false)
			moves, slots[i], taken[hole] = append(moves, uint32(slot), uint32(hole)), hole, true
		}
	}
	if b.slots = slots; len(slots) == 0 {
		return nil
	}
	b.plan()
	return b.move(moves)
}

func (b *batch) Pace() int {
	if b.program.BlackBox != nil {
		return 1
	}
	return b.course.Pace
}
