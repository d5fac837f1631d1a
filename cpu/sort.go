package cpu

// countingWidth is the longest list that is sorted by counting, which is quadratic but has no branches to mispredict.
const countingWidth = 144

// A costList is costs and where they came from.
type costList struct {
	costs     []float64
	positions []uint32
}

func (r costList) part(from, to int) costList {
	return costList{r.costs[from:to], r.positions[from:to]}
}

// sortLowest sets picks to the positions of the lowest costs, and keeps equal ones in
// order. It overwrites the list, and the scratch rows other than the first.
func (b *batch) sortLowest(picks []uint32, list costList) {
	n := len(list.costs)
	sorted := costList{b.floats[1][:n], b.words[3][:n]}
	b.sortInto(sorted, list, len(picks), false)
	copy(picks, sorted.positions)
}

// sortInto is a merge sort of the list's wanted lowest. They end in spare or, with back, in the list.
func (b *batch) sortInto(spare, list costList, wanted int, back bool) {
	n := len(list.costs)
	if n <= countingWidth {
		b.sortByCounting(spare, list)
		if back {
			copy(list.costs, spare.costs)
			copy(list.positions, spare.positions)
		}
		return
	}
	half := n / 2
	b.sortInto(spare.part(0, half), list.part(0, half), wanted, !back)
	b.sortInto(spare.part(half, n), list.part(half, n), wanted, !back)
	if back {
		spare, list = list, spare
	}
	merge(spare.part(0, min(n, wanted)), list, half)
}

func (b *batch) sortByCounting(dst, src costList) {
	counts, seen := b.words[1][:len(src.costs)], b.words[2][:len(src.costs)]
	b.kernels.CountBelow(counts, src.costs, src.costs)
	clear(seen)
	// Equal costs have equal counts, and take the following slots in order of position.
	for i, count := range counts {
		slot := count + seen[count]
		dst.costs[slot], dst.positions[slot] = src.costs[i], src.positions[i]
		seen[count]++
	}
}

// wholeOrderWidth is the longest list for orderByCounting.
const wholeOrderWidth = 32

// orderByCounting is sortByCounting for a short list that is wanted whole.
func (b *batch) orderByCounting(picks []uint32, costs []float64) {
	var seen [wholeOrderWidth]uint8
	counts := b.words[1][:len(costs)]
	b.kernels.CountBelow(counts, costs, costs)
	for i, count := range counts {
		ties := &seen[count%wholeOrderWidth]
		picks[count+uint32(*ties)] = uint32(i)
		*ties++
	}
}

// merge fills dst from the two sorted parts of src, which meet at half.
func merge(dst, src costList, half int) {
	i, j, k := 0, half, 0
	for ; k < len(dst.costs) && i < half && j < len(src.costs); k++ {
		second := oneIf(src.costs[j] < src.costs[i])
		taken := i + (j-i)&-second
		dst.costs[k], dst.positions[k] = src.costs[taken], src.positions[taken]
		i, j = i+1-second, j+second
	}
	if i == half {
		i = j
	}
	copy(dst.costs[k:], src.costs[i:])
	copy(dst.positions[k:], src.positions[i:])
}
