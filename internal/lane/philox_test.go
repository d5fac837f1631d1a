package lane_test

import (
	"testing"

	"github.com/esgpu/esgpu/internal/lane"
)

// The known answers are those published with Random123.
func TestPhiloxKnownAnswers(t *testing.T) {
	const ones = 0xffffffff
	for in, want := range map[[6]uint32][4]uint32{
		{}:                                   {0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8},
		{ones, ones, ones, ones, ones, ones}: {0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd},
		{0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344, 0xa4093822, 0x299f31d0}: {0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1},
	} {
		var got [4]uint32
		got[0], got[1], got[2], got[3] = lane.Philox(in[0], in[1], in[2], in[3], in[4], in[5])
		if got != want {
			t.Errorf("Philox(%08x) = %08x, want %08x", in, got, want)
		}
	}
}

func TestNoiseDependsOnEveryPartOfItsAddress(t *testing.T) {
	seen := map[float64]uint32{}
	for n := range uint32(64) {
		seed := uint64(n&1) | uint64(n&2)<<31
		u := lane.Noise(seed, n>>2&1, n>>3&1, n>>4&1, n>>5, false)
		if other, ok := seen[u]; ok {
			t.Errorf("addresses %06b and %06b both draw %v", other, n, u)
		}
		seen[u] = n
	}
}
