package neon

import (
	"fmt"
	"strings"
)

// An instruction is Arm's syntax, and its encoding for register 0 throughout and lanes
// of 4 bytes. D, N and M stand for registers, T for an arrangement, and I for a shift.
type instruction struct {
	syntax string
	code   uint32
}

var (
	fadd   = instruction{"fadd vD.T, vN.T, vM.T", 0x4e20d400}
	fsub   = instruction{"fsub vD.T, vN.T, vM.T", 0x4ea0d400}
	fmul   = instruction{"fmul vD.T, vN.T, vM.T", 0x6e20dc00}
	fdiv   = instruction{"fdiv vD.T, vN.T, vM.T", 0x6e20fc00}
	fmla   = instruction{"fmla vD.T, vN.T, vM.T", 0x4e20cc00}
	fcmeq  = instruction{"fcmeq vD.T, vN.T, vM.T", 0x4e20e400}
	fcmge  = instruction{"fcmge vD.T, vN.T, vM.T", 0x6e20e400}
	fcmgt  = instruction{"fcmgt vD.T, vN.T, vM.T", 0x6ea0e400}
	fsqrt  = instruction{"fsqrt vD.T, vN.T", 0x6ea1f800}
	frintm = instruction{"frintm vD.T, vN.T", 0x4e219800}
	frintp = instruction{"frintp vD.T, vN.T", 0x4ea18800}
	scvtf  = instruction{"scvtf vD.T, vN.T", 0x4e21d800}
	fcvtl  = instruction{"fcvtl vD.2d, vN.2s", 0x0e617800}

	add    = instruction{"add vD.T, vN.T, vM.T", 0x4ea08400}
	sub    = instruction{"sub vD.T, vN.T, vM.T", 0x6ea08400}
	cmeq   = instruction{"cmeq vD.T, vN.T, vM.T", 0x6ea08c00}
	shl    = instruction{"shl vD.T, vN.T, #I", 0x4f005400}
	ushr   = instruction{"ushr vD.T, vN.T, #I", 0x6f000400}
	umull  = instruction{"umull vD.2d, vN.2s, vM.2s", 0x2ea0c000}
	umull2 = instruction{"umull2 vD.2d, vN.4s, vM.4s", 0x6ea0c000}
	uxtl   = instruction{"uxtl vD.2d, vN.2s", 0x2f20a400}
	umaxv  = instruction{"umaxv sD, vN.4s", 0x6eb0a800}

	and = instruction{"and vD.16b, vN.16b, vM.16b", 0x4e201c00}
	bic = instruction{"bic vD.16b, vN.16b, vM.16b", 0x4e601c00}
	orr = instruction{"orr vD.16b, vN.16b, vM.16b", 0x4ea01c00}
	eor = instruction{"eor vD.16b, vN.16b, vM.16b", 0x6e201c00}
	bsl = instruction{"bsl vD.16b, vN.16b, vM.16b", 0x6e601c00}
	mvn = instruction{"mvn vD.16b, vN.16b", 0x6e205800}

	uzp1 = instruction{"uzp1 vD.4s, vN.4s, vM.4s", 0x4e801800}
	uzp2 = instruction{"uzp2 vD.4s, vN.4s, vM.4s", 0x4e805800}
	dup4 = instruction{"dup vD.4s, vN.s[0]", 0x4e040400}
	dup8 = instruction{"dup vD.2d, vN.d[0]", 0x4e080400}
)

// overwrites reports whether the result's register is also the first argument.
func (i instruction) overwrites() bool { return i == fmla || i == bsl }

// word returns a line of Go assembly. The registers are D, N and M.
func (i instruction) word(laneSize, shift int, registers ...int) string {
	var r [3]int
	copy(r[:], registers)
	fields := r[0] | r[1]<<5 | r[2]<<16
	switch {
	case i == shl:
		fields |= (8*laneSize + shift) << 16
	case i == ushr:
		fields |= (16*laneSize - shift) << 16
	case laneSize == 8 && strings.Contains(i.syntax, "T"):
		fields |= 1 << 22
	}
	text := strings.NewReplacer(
		"D", fmt.Sprint(r[0]), "N", fmt.Sprint(r[1]), "M", fmt.Sprint(r[2]),
		"T", sized(laneSize, "4s", "2d"), "I", fmt.Sprint(shift),
	).Replace(i.syntax)
	return fmt.Sprintf("WORD $0x%08x // %s", i.code|uint32(fields), text)
}

func sized[T any](laneSize int, narrow, wide T) T {
	if laneSize == 4 {
		return narrow
	}
	return wide
}
