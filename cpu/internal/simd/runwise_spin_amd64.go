//go:build !purego

package simd

import (
	"math/bits"

	"github.com/esgpu/esgpu/internal/lane"
)

// Counting visits every mark, so the portable binary search wins on a large
// wheel, and sooner if few spins share the visit.
func countingPays(from, width, lanes int) bool { return from <= 16*min(width, lanes) }

// A guide has at most 2^guideBits sectors.
const guideBits = 11

// Making a guide visits every mark once, which enough spins must share.
func guidePays(from, width, narrowest int) bool {
	return from >= narrowest && from <= 64<<guideBits && from <= 4*width
}

func spinAVX2(picks, words, marks []uint32, from, width int) {
	switch {
	case guidePays(from, width, 48):
		spinByGuide(false, picks, words, marks, from, width)
	case countingPays(from, width, 24):
		spinByCountAVX2(picks, words, marks, from, width)
	default:
		spin(picks, words, marks, from, width)
	}
}

func spinAVX512(picks, words, marks []uint32, from, width int) {
	switch {
	case from <= 32:
		spinBySearchAVX512(picks, words, marks, from, width)
	case from > 48 && from <= blockedMarks && width >= 8:
		spinInBlocks(picks, words, marks, from, width)
	case guidePays(from, width, blockedMarks):
		spinByGuide(true, picks, words, marks, from, width)
	case countingPays(from, width, 32):
		spinByCountAVX512(picks, words, marks, from, width)
	default:
		spin(picks, words, marks, from, width)
	}
}

// blockedMarks is the most marks that stay in registers.
const blockedMarks = 256

func spinInBlocks(picks, words, marks []uint32, from, width int) {
	var padded [blockedMarks]uint32
	for i := from; i < blockedMarks; i++ {
		padded[i] = lane.WheelSize
	}
	for ; len(picks) > 0; picks, words, marks = picks[width:], words[width:], marks[from:] {
		copy(padded[:], marks[:from])
		spinInBlocksAVX512(picks[:width], words, padded[:])
	}
}

// spinByGuide cuts each wheel into equal sectors, and notes about how many marks come before each.
// A spin then looks at a few marks on average, whatever the weights.
func spinByGuide(wide bool, picks, words, marks []uint32, from, width int) {
	var room [1<<guideBits + 2]uint32
	// A spin looks at a whole vector of marks, so the guide may be out by half of one.
	stride := 4
	if wide {
		stride = 8
	}
	sectorBits := min(guideBits, bits.Len(uint(from/stride)))
	guide, shift := room[:1<<sectorBits+2], 32-sectorBits
	for ; len(picks) > 0; picks, words, marks = picks[width:], words[width:], marks[from:] {
		clear(guide)
		for i := stride - 1; i < from; i += stride {
			guide[marks[i]>>((shift-2)&31)+1] = uint32(i + 1) // a position is a word without its two low bits
		}
		var before uint32
		for sector, n := range guide {
			before = max(before, n)
			guide[sector] = before
		}
		// Direct calls keep the guide on the stack.
		if wide {
			spinFromGuideAVX512(picks[:width], words, marks, guide, shift)
		} else {
			spinFromGuideAVX2(picks[:width], words, marks, guide, shift)
		}
	}
}
