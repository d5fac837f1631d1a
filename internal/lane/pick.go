package lane

// Precedes reports whether a < b, for numbers below 2^31. AVX2 has no unsigned comparison.
func Precedes(a, b uint32) bool { return (a-b)&(1<<31) != 0 }
