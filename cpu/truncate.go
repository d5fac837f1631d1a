package cpu

import (
	"math"

	"github.com/esgpu/esgpu/backend"
)

const (
	// fewCosts is the widest run that rankFew takes.
	fewCosts = 4
	// Counting is quadratic, but has no branches to mispredict. Beyond this width a heap wins.
	countingWidth = 512
	// pivotKeys is the number of costs that are tried as a pivot.
	pivotKeys = 24
)

func (b *batch) truncate(op backend.Truncate) {
	from, width := op.Cost.Width, op.Picks.Width
	costs, picks := b.floatsOf(op.Cost), b.wordsOf(op.Picks)
	if from <= fewCosts {
		rankFew(picks, costs, from, width)
		return
	}
	for ; len(picks) > 0; costs, picks = costs[from:], picks[width:] {
		if width == 1 || from > countingWidth {
			rankByHeap(picks[:width], costs[:from])
		} else {
			b.rankByCounting(picks[:width], costs[:from])
		}
	}
}

// rankFew ranks many narrow runs, with no call or unpredictable branch for each.
func rankFew(picks []uint32, costs []float64, from, width int) {
	if from == 2 && width == 1 {
		for run := range picks {
			picks[run] = uint32(oneIf(costs[2*run+1] < costs[2*run]))
		}
		return
	}
	// Absent costs rank last, since ties go to the lower position.
	c := [fewCosts]float64{1: math.Inf(1), 2: math.Inf(1), 3: math.Inf(1)}
	for ; len(picks) > 0; costs, picks = costs[from:], picks[width:] {
		for k := range from {
			c[k] = costs[k]
		}
		// With the costs called a to d, ba is 1 if b overtakes a.
		ba, ca, da := oneIf(c[1] < c[0]), oneIf(c[2] < c[0]), oneIf(c[3] < c[0])
		cb, db, dc := oneIf(c[2] < c[1]), oneIf(c[3] < c[1]), oneIf(c[3] < c[2])
		var ranked [fewCosts]uint32
		ranked[1-ba+cb+db], ranked[2-ca-cb+dc], ranked[3-da-db-dc] = 1, 2, 3
		for k := range width {
			picks[k] = ranked[k]
		}
	}
}

// oneIf compiles without a branch.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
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
	pivot, reached := b.pivot(costs, wanted)
	if reached == 0 {
		for i := range positions {
			positions[i] = uint32(i)
		}
		return costs, positions
	}
	candidates = b.floats[0][:len(costs)]
	n := 0
	if level := b.levelWanted(costs, pivot, reached, wanted); level > 0 {
		for i, c := range costs {
			candidates[n], positions[n] = c, uint32(i)
			equal := oneIf(c == pivot) & oneIf(level > 0)
			n, level = n+oneIf(c < pivot)+equal, level-equal
		}
		return candidates[:n], positions[:n]
	}
	for i, c := range costs {
		candidates[n], positions[n] = c, uint32(i)
		n += oneIf(c <= pivot)
	}
	return candidates[:n], positions[:n]
}

// levelWanted returns how many of the costs that equal the pivot are wanted, where it pays to
// know: a population that has converged is mostly ties. It is otherwise at most 0.
func (b *batch) levelWanted(costs []float64, pivot float64, reached, wanted int) int {
	if reached < 2*wanted {
		return 0
	}
	below, key := b.words[1][:1], b.floats[1][:1]
	key[0] = pivot
	b.kernels.CountBelow(below, key, costs)
	return wanted - int(below[0])
}

// pivot returns the lowest of a few costs that has at least the wanted number at
// or below it, and how many it has; or 0 if there is none.
func (b *batch) pivot(costs []float64, wanted int) (pivot float64, reached int) {
	if len(costs) <= pivotKeys || 4*wanted > 3*len(costs) {
		return 0, 0
	}
	// Some are from the end, where a pool has its worst parents.
	counts, keys := b.words[1][:pivotKeys], b.floats[1][:pivotKeys]
	for k := range keys {
		keys[k] = justAbove(costs[keyPosition(k, len(costs))])
	}
	b.kernels.CountBelow(counts, keys, costs)
	// Each key's surplus goes above its position, so one minimum finds both. A
	// shortfall wraps round to a large surplus.
	best := uint64(math.MaxUint64)
	for k, count := range counts {
		best = min(best, uint64(count-uint32(wanted))<<32|uint64(k))
	}
	pivot = costs[keyPosition(int(uint32(best)), len(costs))]
	if best>>32 >= countingWidth {
		return 0, 0
	}
	return min(pivot, math.MaxFloat64), wanted + int(best>>32)
}

func keyPosition(k, width int) int { return k + oneIf(k >= pivotKeys-4)*(width-pivotKeys) }

// justAbove returns the next float64 after a finite cost, and leaves +Inf alone.
func justAbove(cost float64) float64 {
	bits := int64(math.Float64bits(cost + 0)) // -0 becomes 0
	return math.Float64frombits(uint64(bits + (bits>>63|1)*int64(oneIf(cost <= math.MaxFloat64))))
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
