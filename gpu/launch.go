package gpu

import (
	"encoding/binary"
	"slices"

	"github.com/esgpu/esgpu/gpu/internal/phase"
	"github.com/esgpu/esgpu/gpu/internal/schedule"
	"github.com/esgpu/esgpu/internal/backend"
)

// send copies some tables, or lists of moves, to the card in place of those from before, and returns their addresses.
func (b *batch) send(parts ...[]byte) (addresses []uint64, err error) {
	var image []byte
	for _, part := range parts {
		addresses = append(addresses, uint64(len(image)))
		image = append(append(image, part...), make([]byte, -len(part)&15)...)
	}
	b.generations = nil
	err = b.context.Do(func() error {
		if err := b.reserve(&b.tables, max(1, int64(len(image)))); err != nil {
			return err
		}
		return b.handle.Upload(b.tables.address, image)
	})
	for i := range addresses {
		addresses[i] += b.tables.address
	}
	return addresses, err
}

func (b *batch) launch(t *schedule.Table, l phase.Launch, tiles, threads int) error {
	return b.context.Do(func() error {
		return b.handle.Launch(b.module.kernel, tiles*l.BlocksPerTile, threads, t.SharedBytes, l.Parameters())
	})
}

// Advance gives each tile a block, which takes it through as many generations in a launch as the pace allows.
func (b *batch) Advance(from uint32, count int) error {
	tiles := b.tiles()
	if b.program.BlackBox != nil || b.course.Spread || tiles == 0 {
		return backend.OneByOne(b, b.program, from, count)
	}
	if b.generations == nil {
		table := b.layout.Generations(b.arena.address, b.model.SharedPerBlock)
		if _, err := b.send(table.Image); err != nil {
			return err
		}
		b.generations = table
	}
	l, threads := b.generations.At(b.tables.address), b.model.Threads(b.layout.Generation(), tiles, b.generations.SharedBytes)
	for done := 0; done < count; done += b.course.Pace {
		l.Generation, l.Generations = from+uint32(done), uint32(min(b.course.Pace, count-done))
		if err := b.launch(b.generations, l, tiles, threads); err != nil {
			return err
		}
	}
	return nil
}

// Do launches the operations between those that the host takes part in.
func (b *batch) Do(ops []backend.Op, generation uint32) error {
	if len(b.slots) == 0 {
		return nil
	}
	from := 0
	for i, op := range ops {
		var byHost func() error
		if periodic, ok := op.(backend.Periodic); ok && generation%periodic.Period == 0 {
			byHost = func() error { return b.Do(periodic.Ops, generation) }
		} else if evaluate, ok := op.(backend.Evaluate); ok && b.program.BlackBox != nil {
			byHost = func() error { return b.evaluateBlackBox(evaluate, generation) }
		} else {
			continue
		}
		if err := b.once(ops[from:i], generation); err != nil {
			return err
		}
		if err := byHost(); err != nil {
			return err
		}
		from = i + 1
	}
	return b.once(ops[from:], generation)
}

// once does operations in which no Periodic is due.
func (b *batch) once(ops []backend.Op, generation uint32) error {
	steps, err := b.layout.Lower(slices.DeleteFunc(slices.Clone(ops), func(op backend.Op) bool {
		_, periodic := op.(backend.Periodic)
		return periodic
	}))
	if err != nil || len(steps) == 0 {
		return err
	}
	tiles := b.tiles()
	if b.model.Course(steps, tiles).Spread {
		return b.spread(steps, generation)
	}
	table := b.layout.Once(steps, b.arena.address)
	if _, err := b.send(table.Image); err != nil {
		return err
	}
	l := table.At(b.tables.address)
	l.Generation = generation
	return b.launch(table, l, tiles, b.model.Threads(steps, tiles, table.SharedBytes))
}

// spread gives each phase the whole card, in as many launches as keep each short. The host follows the controls, as kernels/entry.cu does.
func (b *batch) spread(steps []schedule.Step, generation uint32) error {
	tables, images := make([]*schedule.Table, len(steps)), make([][]byte, len(steps))
	for i, s := range steps {
		if s.Control == 0 {
			tables[i] = b.layout.Once(steps[i:i+1], b.arena.address)
			images[i] = tables[i].Image
		}
	}
	addresses, err := b.send(images...)
	for at, round, sweep := 0, 0, 0; at < len(steps) && err == nil; at++ {
		s, jump := steps[at], false
		switch s.Control {
		case phase.Goto:
			jump = true
		case phase.NextRound:
			round = (round + 1) % s.Items
			jump = round > 0
		case phase.Break:
			var busy bool
			busy, err = b.anySet(b.layout.Watched(s))
			if jump, sweep = !busy || sweep == s.Items, sweep+1; jump {
				sweep = 0
			}
		default:
			l := tables[at].At(addresses[at])
			l.Generation, l.Round = generation, uint32(round)
			err = b.launchInPieces(s, tables[at], l)
		}
		if jump {
			at = s.Target - 1
		}
	}
	return err
}

func (b *batch) launchInPieces(s schedule.Step, table *schedule.Table, l phase.Launch) error {
	tiles := b.tiles()
	for piece := b.model.Piece(s, tiles); l.Begin < s.Items; l.Begin += piece {
		var threads int
		l.End = min(l.Begin+piece, s.Items)
		l.BlocksPerTile, threads = b.model.Grid(l.End-l.Begin, tiles)
		if err := b.launch(table, l, tiles, threads); err != nil {
			return err
		}
	}
	return nil
}

// anySet reports whether the first word of a region is other than 0 in any tile.
func (b *batch) anySet(offset, stride int64) (bool, error) {
	data, err := b.download(offset, stride)
	for part := range slices.Chunk(data, int(stride)) {
		if binary.LittleEndian.Uint32(part) != 0 {
			return true, err
		}
	}
	return false, err
}

// move copies runs between the pairs of slots in moves.
func (b *batch) move(moves []uint32) error {
	// These keep a launch short, its table small, and the list within the room for tables.
	const mostBytes, mostTensors, mostMoves = 1 << 30, 256, 1 << 13
	together := int(min(max(1, mostBytes/b.program.RunBytes()), mostMoves))
	for pairs := range slices.Chunk(moves, 2*together) {
		for tensors := range slices.Chunk(b.program.Tensors, mostTensors) {
			table, items := b.layout.Moves(tensors, b.arena.address, b.tables.address, len(pairs)/2)
			addresses, err := b.send(schedule.Bytes(pairs), table.Image)
			if err != nil {
				return err
			}
			l := table.At(addresses[1])
			blocks, threads := b.model.Grid(items, 1)
			l.BlocksPerTile = blocks
			if err := b.launch(table, l, 1, threads); err != nil {
				return err
			}
		}
	}
	return nil
}
