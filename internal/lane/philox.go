package lane

import "math/bits"

// Philox is Philox4x32-10 (Salmon et al., 2011). The key is the two halves of
// the seed, and the counter is run, generation, purpose and individual.
func Philox(c0, c1, c2, c3, k0, k1 uint32) (w0, w1, w2, w3 uint32) {
	for range 10 {
		hi0, lo0 := bits.Mul32(c0, 0xD2511F53)
		hi1, lo1 := bits.Mul32(c2, 0xCD9E8D57)
		// The brackets keep one exclusive or out of the chain that a round waits for.
		c0, c1, c2, c3 = hi1^(c1^k0), lo1, hi0^(c3^k1), lo0
		k0 += 0x9E3779B9
		k1 += 0xBB67AE85
	}
	return c0, c1, c2, c3
}

// The counter's purpose is one of these plus a position. docs/numerics.md lists what
// each of the four words then serves.
const (
	PurposeBreed uint32 = iota << 24
	PurposeInit
	PurposeRedraw
	PurposeRecombine
	PurposeTournament
	PurposeRestart
	PurposeCompute uint32 = 1 << 30 // leaves 30 bits for a rule's draws
	PurposeNoise   uint32 = 1 << 31 // leaves 31 bits for a formula's draws
)

// Noise returns one of a formula's random draws: standard normal, or else uniform on [0, 1).
func Noise(seed uint64, run, generation, individual, draw uint32, normal bool) float64 {
	w0, w1, _, _ := Philox(run, generation, PurposeNoise+draw, individual, uint32(seed), uint32(seed>>32))
	if normal {
		z, _ := Normal(w0, w1)
		return float64(z)
	}
	return Uniform(w0, w1)
}
