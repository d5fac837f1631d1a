package lane

// RulePurpose returns the purpose that gives words i to i+3 of a recombination rule,
// for i = 1, 5, 9 and so on. Word 0 shares PurposeRecombine with the draw against the rate.
func RulePurpose(i, variant uint32) uint32 { return PurposeRecombine + 1 + (i-1)/4*2 + variant }

// RateThreshold returns how many of 2^31 draws pass a rate between 0 and 1.
func RateThreshold(rate float64) uint32 {
	if rate >= 1 {
		return 1 << 31
	}
	if rate > 0 {
		return uint32(Mul(rate, 1<<31))
	}
	return 0
}

// Passed is the bit that Gate sets.
const Passed uint32 = 1 << 31

// Gate returns a word in which Passed is set if w's top 31 bits are below the threshold.
func Gate(w, threshold uint32) uint32 { return w>>1 - threshold }

// PastCut reports whether coordinate j lies past a single cut, in one of so many gaps.
func PastCut(w, gaps, j uint32) bool { return Precedes(Below(w, gaps), j) }

// CutsHere reports whether one of the cuts that are left falls in the next of
// the gaps that are left. This is selection sampling: every set of gaps is as likely.
func CutsHere(w, gaps, cuts uint32) bool { return Precedes(Below(w, gaps), cuts) }

// Midpoint returns the mean of two values whose sum is finite. It lies between
// them, and is exact if they are equal.
func Midpoint(a, b float64) float64 { return Mul(a+b, 0.5) }
