package bytecode

import (
	"crypto/sha256"
	wire "encoding/binary"
	"encoding/hex"
	"slices"
)

// Encode returns the instructions as the GPU reads them: little-endian 32-bit
// words, with one more instruction whose A is the result.
func (p *Program) Encode() []byte {
	var encoded []byte
	put := func(words ...int32) {
		for _, w := range words {
			encoded = wire.LittleEndian.AppendUint32(encoded, uint32(w))
		}
	}
	for _, in := range slices.Concat(p.Code, []Instr{{A: p.Result}}) {
		put(int32(in.Op), in.Jump)
		for _, o := range []Operand{in.Dst, in.A, in.B, in.C} {
			put(int32(o.Space), o.At, o.Via)
		}
	}
	return encoded
}

// Fingerprint is equal for programs that differ at most in their constants.
func (p *Program) Fingerprint() string {
	sum := sha256.Sum256(p.Encode())
	return hex.EncodeToString(sum[:16])
}

// Passes returns how many instructions with a varying Dst one evaluation executes.
func (p *Program) Passes() int {
	m, passes := NewMachine(p), 0
	for m.Advance() != nil {
		passes++
	}
	return passes
}
