package cpu

import (
	"github.com/esgpu/esgpu/internal/backend"
	"github.com/esgpu/esgpu/internal/lane"
)

func (b *batch) tournament(op backend.Tournament) {
	from, width := op.Cost.Width, op.Picks.Width
	losses, picks := b.countLosses(op), b.wordsOf(op.Picks)
	var slots [backend.MaxOpponents + 1]uint32
	for ; len(picks) > 0; losses, picks = losses[from:], picks[width:] {
		ranked := b.words[0][:from]
		rankByTally(ranked, losses[:from], slots[:op.Opponents+1])
		copy(picks[:width], ranked)
	}
}

// countLosses returns how many of its opponents each individual does not win against.
func (b *batch) countLosses(op backend.Tournament) []float64 {
	l, width := b.layout(op.Cost), op.Cost.Width
	n := len(l.run)
	costs, losses := b.stores[op.Cost.ID].row(0, n), b.floats[0][:n]
	opponents, perWord := [2][]uint32{b.spareWords(0, n), b.spareWords(1, n)}, 1
	if width <= lane.MostPaired {
		perWord = 2
	}
	clear(losses)
	var w [4][]uint32
	for i, left := uint32(0), op.Opponents; left > 0; i, left = i+1, left-perWord {
		if i%4 == 0 {
			w[0], w[1], w[2], w[3] = b.draw(l.run, l.individual, lane.PurposeTournament+i/4)
		}
		b.kernels.BelowTwice(opponents[0], opponents[1], w[i%4], uint32(width))
		for _, picks := range opponents[:min(perWord, left)] {
			b.kernels.AddLoss(losses, costs, b.take(b.floats[1], &op.Cost, 0, picks, width))
		}
	}
	return losses
}

// rankByTally is a stable counting sort of positions, by whole numbers below len(slots).
func rankByTally(ranked []uint32, keys []float64, slots []uint32) {
	clear(slots)
	for _, key := range keys {
		slots[int(key)]++
	}
	var total uint32
	for key, count := range slots {
		slots[key], total = total, total+count
	}
	for position, key := range keys {
		slot := &slots[int(key)]
		ranked[*slot] = uint32(position)
		*slot++
	}
}
