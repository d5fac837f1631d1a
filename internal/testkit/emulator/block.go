package emulator

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
)

const (
	warpSize   = 32
	sectorSize = 32
)

// block runs a launch's blocks, one after another.
type block struct {
	*kernel
	global, constant, shared []byte
	cost                     Cost
}

type warp struct {
	registers [][warpSize]uint64
	// paths is a stack. The threads of the last one run until they reach its join.
	paths []path
}

type path struct {
	at, join int
	threads  uint32
}

func (b *block) run(index, threads int, args []uint64) {
	b.shared = slices.Clip(bytes.Repeat([]byte{garbage}, b.sharedBytes))
	for len(b.warps) < threads/warpSize {
		b.warps = append(b.warps, b.newWarp(len(b.warps)))
	}
	warps := b.warps[:threads/warpSize]
	for i := range warps {
		w := &warps[i]
		w.paths = append(w.paths[:0], path{0, len(b.code), math.MaxUint32})
		w.fill(blockRegister, uint64(index))
		for j, register := range b.parameters {
			w.fill(register, args[j])
		}
	}
	for stop := 0; stop != len(b.code); {
		stop = b.advance(&warps[0])
		for i := 1; i < len(warps); i++ {
			if b.advance(&warps[i]) != stop {
				panic("the warps of a block wait in different places")
			}
		}
	}
}

func (k *kernel) newWarp(index int) warp {
	w := warp{registers: make([][warpSize]uint64, len(k.registers))}
	for register, value := range k.literals {
		w.fill(register, value)
	}
	for i := range warpSize {
		w.registers[threadRegister][i] = uint64(index*warpSize + i)
	}
	return w
}

func (w *warp) fill(register int, value uint64) {
	for i := range warpSize {
		w.registers[register][i] = value
	}
}

// advance runs a warp to its next barrier, or to the kernel's end, and returns that place.
func (b *block) advance(w *warp) int {
	for len(w.paths) > 0 {
		p := &w.paths[len(w.paths)-1]
		if p.at == p.join {
			w.paths = w.paths[:len(w.paths)-1]
			continue
		}
		in := &b.code[p.at]
		p.at++
		b.count(in, p.threads)
		switch in.kind {
		case compute:
			dst, x, y, z := &w.registers[in.dst], &w.registers[in.a], &w.registers[in.b], &w.registers[in.c]
			for left := p.threads; left != 0; left &= left - 1 {
				i := bits.TrailingZeros32(left) % warpSize
				dst[i] = in.do(x[i], y[i], z[i]) & in.keep
			}
		case load, store:
			b.access(w, in, p.threads)
		case branch:
			w.branch(in, p)
		case exit:
			p.at = len(b.code)
		case barrier:
			if p.threads != math.MaxUint32 {
				panic("part of a warp is at a barrier")
			}
			return p.at - 1
		}
	}
	return len(b.code)
}

func (b *block) count(in *instruction, threads uint32) {
	if !in.free {
		b.cost.Issued += warpSize
		b.cost.Active += bits.OnesCount32(threads)
	}
	if in.float64 {
		b.cost.Float64 += warpSize
	}
}

func (w *warp) branch(in *instruction, p *path) {
	var taken uint32
	for i, condition := range &w.registers[in.a] {
		taken |= uint32(condition) << i
	}
	if in.negated {
		taken = ^taken
	}
	switch taken &= p.threads; taken {
	case 0:
	case p.threads:
		p.at = in.target
	default:
		onward := path{p.at, in.join, p.threads &^ taken}
		p.at = in.join
		w.paths = append(w.paths, onward, path{in.target, in.join, taken})
	}
}

func (b *block) access(w *warp, in *instruction, threads uint32) {
	memory, origin := b.shared, uint64(0)
	switch in.space {
	case "global":
		memory, origin = b.global, base
	case "const":
		memory = b.constant
	}
	sectors := make([]uint64, 0, warpSize)
	for ; threads != 0; threads &= threads - 1 {
		i := bits.TrailingZeros32(threads) % warpSize
		at := w.registers[in.a][i] + in.offset - origin
		if at&uint64(in.size-1) != 0 {
			panic("a misaligned access")
		}
		switch cell := memory[at:][:in.size]; {
		case in.kind == store && in.size == 4:
			binary.LittleEndian.PutUint32(cell, uint32(w.registers[in.b][i]))
		case in.kind == store:
			binary.LittleEndian.PutUint64(cell, w.registers[in.b][i])
		case in.size == 4:
			w.registers[in.dst][i] = uint64(binary.LittleEndian.Uint32(cell))
		default:
			w.registers[in.dst][i] = binary.LittleEndian.Uint64(cell)
		}
		if origin == base && !slices.Contains(sectors, at/sectorSize) {
			sectors = append(sectors, at/sectorSize)
		}
	}
	b.cost.Bytes += sectorSize * len(sectors)
}
