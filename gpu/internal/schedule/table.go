package schedule

import (
	"cmp"
	"encoding/binary"
	"slices"
	"unsafe"

	"github.com/esgpu/esgpu/gpu/internal/phase"
	"github.com/esgpu/esgpu/internal/backend"
)

// A Table is what a launch follows, ready to be copied to the GPU.
type Table struct {
	// Image holds the steps and their arguments, then their relocations, and then the residents.
	Image []byte
	// SharedBytes is the shared memory that a block needs.
	SharedBytes           int
	words, loaded, stored int
}

// At returns a launch of the table, once it has been copied to an address.
func (t *Table) At(address uint64) phase.Launch {
	const everyItem = 1<<31 - 1
	relocations := address + 8*uint64(t.words)
	return phase.Launch{
		Table: address, Relocations: relocations, Residents: relocations + 4*uint64(t.words), Words: t.words,
		Loaded: t.loaded, Stored: t.stored, BlocksPerTile: 1, End: everyItem, Generations: 1,
	}
}

// Once returns the table that does some steps once, on memory that starts at base.
func (l *Layout) Once(steps []Step, base uint64) *Table {
	return l.table(append(slices.Clip(steps), Step{Control: phase.End, arguments: phase.Jump{}}), base, 0)
}

// Generations returns the table that does many, with as much of a tile as fits in so much shared memory.
func (l *Layout) Generations(base uint64, sharedBytes int) *Table {
	return l.table(l.loop(), base, sharedBytes)
}

func (l *Layout) loop() []Step {
	next := Step{Control: phase.NextGeneration, Items: l.Runs, arguments: phase.Jump{Watched: inWords(l.program.RunState.Stop)}}
	return append(slices.Clip(l.step), next)
}

// Watched returns the place of the word that a Break looks at, as Place does.
func (l *Layout) Watched(s Step) (offset, stride int64) {
	r := &l.regions[s.arguments.(phase.Jump).Watched]
	return r.offset, r.stride()
}

// Moves returns the table that copies runs of some tensors between slots, and the most items in a step. So many pairs
// of slots are at an address. Its steps have code 0, since move_runs is every module's first function.
func (l *Layout) Moves(tensors []backend.Tensor, base, pairs uint64, count int) (table *Table, items int) {
	var steps []Step
	for _, t := range tensors {
		offset, stride := l.Place(t)
		words := t.Width * t.Kind.Size() / 4
		// These addresses are final, and so are hidden from the relocation as plain bytes.
		steps = append(steps, Step{Items: count * t.Rows * words, arguments: phase.Bytes(phase.MoveRuns{
			Tensor: phase.OutWords(base + uint64(offset)), Moves: phase.InWords(pairs), TileWords: uint64(stride / 4),
			Runs: phase.By(l.Runs), Rows: phase.By(t.Rows), Words: phase.By(words),
		})})
		items = max(items, count*t.Rows*words)
	}
	return l.Once(steps, base), items
}

const stepBytes = int(unsafe.Sizeof(phase.Step{}))

func argumentBytes(s Step) []byte {
	if j, ok := s.arguments.(phase.Jump); ok {
		j.Target, j.Parameter = uint32(s.Target), uint32(s.Items)
		return phase.Bytes(j)
	} else if data, ok := s.arguments.([]byte); ok {
		return data
	}
	return phase.Bytes(s.arguments)
}

// tableBytes is the shared memory that steps and their arguments take.
func tableBytes(steps []Step) (bytes int) {
	for _, s := range steps {
		bytes += stepBytes + roundUp(len(argumentBytes(s)), stepBytes)
	}
	return bytes
}

func (l *Layout) table(steps []Step, base uint64, sharedBytes int) *Table {
	size, order := tableBytes(steps), binary.LittleEndian
	t := &Table{Image: make([]byte, size+size/2), SharedBytes: size, words: size / 8}
	inShared := map[phase.Region]int{}
	for _, r := range l.residents(steps, sharedBytes-size) {
		region := &l.regions[r.region]
		inShared[r.region] = t.SharedBytes
		if region.lanes > 0 || region.constants != nil {
			t.Image = append(t.Image, phase.Bytes(phase.Resident{
				Address: base + uint64(region.offset), Offset: uint32(t.SharedBytes), Words: uint32(ceilDiv(region.bytes, 8)),
				Stride: uint32(region.stride() / phase.StrideUnit),
			})...)
			if t.loaded++; r.written {
				t.stored++
			}
		}
		t.SharedBytes += int(region.padded())
	}
	at := len(steps) * stepBytes
	for i, barrier := range l.barriers(steps) {
		s, arguments := steps[i], argumentBytes(steps[i])
		row := phase.Step{Code: uint32(s.Control), Arguments: uint32(at), Barrier: flag(barrier)}
		if s.Control == 0 {
			row.Code, row.Items = s.code, uint32(s.Items)
		}
		copy(t.Image[i*stepBytes:], phase.Bytes(row))
		copy(t.Image[at:], arguments)
		for _, u := range phase.Uses(s.arguments) {
			r := &l.regions[u.Region]
			value, relocation := base+uint64(r.offset), uint32(r.stride()/phase.StrideUnit)
			if offset, ok := inShared[u.Region]; ok {
				value, relocation = uint64(offset), phase.InShared
			}
			order.PutUint64(t.Image[at+u.Offset:], value)
			order.PutUint32(t.Image[size+(at+u.Offset)/2:], relocation)
		}
		at += roundUp(len(arguments), stepBytes)
	}
	return t
}

// A resident is a region that steps use so many times.
type resident struct {
	region  phase.Region
	uses    int64
	written bool
}

// residents chooses the regions to keep in so many bytes: those that are used most for their size. The written ones come first.
func (l *Layout) residents(steps []Step, bytes int) (chosen []resident) {
	all := make([]resident, len(l.regions))
	for _, s := range steps {
		for _, u := range phase.Uses(s.arguments) {
			r := &all[u.Region]
			r.region, r.uses, r.written = u.Region, r.uses+1, r.written || u.Writes
		}
	}
	all = slices.DeleteFunc(all, func(r resident) bool { return r.uses == 0 || l.regions[r.region].ring })
	slices.SortStableFunc(all, func(a, b resident) int {
		return cmp.Compare(l.regions[a.region].bytes*b.uses, l.regions[b.region].bytes*a.uses)
	})
	for _, r := range all {
		if size := l.regions[r.region].padded(); size <= int64(bytes) {
			chosen, bytes = append(chosen, r), bytes-int(size)
		}
	}
	slices.SortStableFunc(chosen, func(a, b resident) int { return cmp.Compare(flag(b.written), flag(a.written)) })
	return chosen
}
