package cpu

import (
	"math"

	"github.com/esgpu/esgpu/internal/backend"
)

const (
	// fewCosts is the widest run that rankFew takes.
	fewCosts = 4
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
		if width == 1 {
			picks[0] = uint32(firstLowest(costs, 0, from))
		} else if width == from && from <= wholeOrderWidth {
			b.orderByCounting(picks[:width], costs[:from])
		} else {
			b.rank(picks[:width], costs[:from])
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

// rank sorts only the costs below a pivot. Those that equal it follow in order of
// position, which is quick for a population that has converged.
func (b *batch) rank(picks []uint32, costs []float64) {
	pivot, below := b.pivot(costs, len(picks)), costList{b.floats[0][:len(costs)], b.words[0][:len(costs)]}
	n := b.kernels.Sift(below.costs, below.positions, costs, pivot)
	b.sortLowest(picks[:min(n, len(picks))], below.part(0, n))
	for i := 0; n < len(picks) && i < len(costs); i++ {
		picks[n] = uint32(i)
		n += oneIf(costs[i] == pivot)
	}
}

// pivot returns a low cost, or else +Inf, that has at least the wanted number at or below it.
func (b *batch) pivot(costs []float64, wanted int) float64 {
	if len(costs) <= pivotKeys || 4*wanted > 3*len(costs) {
		return math.Inf(1)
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
	if best>>32 > uint64(len(costs)) {
		return math.Inf(1)
	}
	return costs[keyPosition(int(uint32(best)), len(costs))]
}

func keyPosition(k, width int) int { return k + oneIf(k >= pivotKeys-4)*(width-pivotKeys) }

// justAbove returns the next float64 after a finite cost, and leaves +Inf alone.
func justAbove(cost float64) float64 {
	bits := int64(math.Float64bits(cost + 0)) // -0 becomes 0
	return math.Float64frombits(uint64(bits + (bits>>63|1)*int64(oneIf(cost <= math.MaxFloat64))))
}
