package lane

import "testing"

// With a word from each interval of each draw, every ordered triple of others must come up once.
func TestDonorsAreUniformOverDistinctOthers(t *testing.T) {
	middle := func(i, n uint32) uint32 { return uint32((2*uint64(i) + 1) << 31 / uint64(n)) }
	for _, n := range []uint32{4, 5, 9} {
		for own := range n {
			seen := map[[3]uint32]bool{}
			for i := range (n - 1) * (n - 2) * (n - 3) {
				a, b, c := Donors(middle(i%(n-1), n-1), middle(i/(n-1)%(n-2), n-2), middle(i/(n-1)/(n-2), n-3), own, n)
				if len(map[uint32]bool{own: true, a: true, b: true, c: true}) != 4 || max(a, b, c) >= n || seen[[3]uint32{a, b, c}] {
					t.Fatalf("individual %d of %d: donors %d, %d and %d", own, n, a, b, c)
				}
				seen[[3]uint32{a, b, c}] = true
			}
		}
	}
}
