package cpu

import (
	"math"

	"github.com/esgpu/esgpu/backend"
)

const (
	// Counting is quadratic, but has no branches to mispredict. Beyond this width a heap wins.
	countingWidth = 512
	// pivotKeys is the number of costs that are tried as a pivot.
	pivotKeys = 24
)

func (b *batch) truncate(op backend.Truncate) {
	from, width := op.Cost.Width, op.Picks.Width
	costs, picks := b.floatsOf(op.Cost), b.wordsOf(op.Picks)
	for ; len(picks) > 0; costs, picks = costs[from:], picks[width:] {
		if width == 1 || from > countingWidth {
			rankByHeap(picks[:width], costs[:from])
		} else {
			b.rankByCounting(picks[:width], costs[:from])
		}
	}
}

func (b *batch) rankByCounting(picks []uint32, costs []float64) {
	candidates, positions := b.shortlist(costs, len(picks))
	n := len(candidates)
	counts, seen, ranked := b.words[1][:n], b.words[2][:n], b.words[3][:n]
	b.kernels.CountBelow(counts, candidates, candidates)
	clear(seen)
	// Equal costs have equal counts, and take the following slots in order of position.
	for i, count := range counts {
		ranked[count+seen[count]] = positions[i]
		seen[count]++
	}
	copy(picks, ranked)
}

// shortlist returns, in order of position, some costs that include the wanted number of lowest.
func (b *batch) shortlist(costs []float64, wanted int) (candidates []float64, positions []uint32) {
	positions = b.words[0][:len(costs)]
	pivot, found := b.pivot(costs, wanted)
	if !found {
		for i := range positions {
			positions[i] = uint32(i)
		}
		return costs, positions
	}
	candidates = b.floats[0][:len(costs)]
	n := 0
	for i, c := range costs {
		candidates[n], positions[n] = c, uint32(i)
		// This form compiles without a branch.
		below := 0
		if c < pivot {
			below = 1
		}
		n += below
	}
	return candidates[:n], positions[:n]
}

// pivot returns the lowest of the first few costs that has at least the wanted number below it.
func (b *batch) pivot(costs []float64, wanted int) (pivot float64, found bool) {
	if len(costs) <= pivotKeys {
		return 0, false
	}
	counts := b.words[1][:pivotKeys]
	b.kernels.CountBelow(counts, costs[:pivotKeys], costs)
	// Each key's surplus goes above its position, so one minimum finds both. A
	// shortfall wraps round to a large surplus.
	best := uint64(math.MaxUint64)
	for k, count := range counts {
		best = min(best, uint64(count-uint32(wanted))<<32|uint64(k))
	}
	return costs[uint32(best)], best>>32 < countingWidth
}

// rankByHeap keeps the best so far in picks, as a heap with the worst on top, and then sorts it.
func rankByHeap(picks []uint32, costs []float64) {
	for i := range picks {
		picks[i] = uint32(i)
	}
	for i := len(picks)/2 - 1; i >= 0; i-- {
		sink(picks, costs, i, picks[i])
	}
	worst := costs[picks[0]]
	for i := len(picks); i < len(costs); i++ {
		if costs[i] < worst {
			sink(picks, costs, 0, uint32(i))
			worst = costs[picks[0]]
		}
	}
	for n := len(picks) - 1; n > 0; n-- {
		last := picks[n]
		picks[n] = picks[0]
		sink(picks[:n], costs, 0, last)
	}
}

// sink puts a position into the heap, at slot or below it.
func sink(heap []uint32, costs []float64, slot int, position uint32) {
	for child := 2*slot + 1; child < len(heap); child = 2*slot + 1 {
		if child+1 < len(heap) && ranksBefore(costs, heap[child], heap[child+1]) {
			child++
		}
		if !ranksBefore(costs, position, heap[child]) {
			break
		}
		heap[slot], slot = heap[child], child
	}
	heap[slot] = position
}

func ranksBefore(costs []float64, i, j uint32) bool {
	return costs[i] < costs[j] || costs[i] == costs[j] && i < j
}
