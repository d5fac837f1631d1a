// Package emulator is a CUDA driver for tests that executes the PTX itself, a warp at a time, as the
// PTX ISA defines it. The stand-in runs the kernels' sources, and so cannot see what the compiler
// made of them. The emulator also counts instructions and memory traffic, but says nothing of time.
// It knows only the instructions that our module uses, and imports no other part of esgpu.
package emulator

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
)

const (
	capacity = 1 << 30
	// base is the address of the one allocation. Above 2³², it shows a pointer that was cut to 32 bits.
	base = 1 << 40
	// garbage fills memory that nothing has written.
	garbage = 0xa5
)

// A Pointer is an address in device memory, and a Kernel a function of the loaded module.
type (
	Pointer = uint64
	Kernel  = uintptr
)

// ErrOutOfMemory is the error of an allocation that fails.
var ErrOutOfMemory = errors.New("out of memory")

// GPU has the methods of a driver's context. The zero value is ready.
type GPU struct {
	// Costs holds what each kernel has done so far.
	Costs map[string]Cost

	module  module
	kernels []*kernel
	memory  []byte
}

// Cost counts work. Moves, and loads of parameters, are left out: an assembler makes few instructions of them.
type Cost struct {
	Launches int
	// Issued counts a warp's instruction as 32, and Active as the number of threads that took part.
	Issued, Active int
	// Float64 is the part of Issued that reads or writes such a number in arithmetic.
	Float64 int
	// Bytes of global memory are moved in whole sectors of 32, for each instruction of each warp.
	Bytes int
}

func (g *GPU) Load(ptx string) error {
	g.module, g.kernels, g.Costs = split(ptx), nil, map[string]Cost{}
	return nil
}

func (g *GPU) Kernel(name string) (Kernel, error) {
	k, err := g.module.parse(name)
	g.kernels = append(g.kernels, k)
	return Kernel(len(g.kernels) - 1), err
}

func (*GPU) Available() (int64, error) { return capacity, nil }

func (g *GPU) Alloc(size int64) (Pointer, error) {
	if g.memory != nil || size > capacity {
		return 0, ErrOutOfMemory
	}
	g.memory = slices.Clip(bytes.Repeat([]byte{garbage}, int(size)))
	return base, nil
}

func (g *GPU) Free(p Pointer) error {
	if p != base || g.memory == nil {
		return errors.New("freed what was not allocated")
	}
	g.memory = nil
	return nil
}

func (g *GPU) Zero(p Pointer, size int64) error {
	clear(g.memory[p-base:][:size])
	return nil
}

func (g *GPU) Upload(dst Pointer, src []byte) error {
	copy(g.memory[dst-base:][:len(src)], src)
	return nil
}

func (g *GPU) Download(dst []byte, src Pointer) error {
	copy(dst, g.memory[src-base:][:len(dst)])
	return nil
}

// Launch returns an error for an access outside memory, and for a barrier that not all threads reach together.
func (g *GPU) Launch(handle Kernel, blocks, threads int, args []uint64) (err error) {
	k := g.kernels[handle]
	if len(args) != len(k.parameters) || threads%warpSize != 0 {
		return fmt.Errorf("%d arguments for %d parameters, in blocks of %d", len(args), len(k.parameters), threads)
	}
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("fault: %v", fault)
		}
	}()
	b := block{kernel: k, global: g.memory, constant: g.module.constant, cost: g.Costs[k.name]}
	b.cost.Launches++
	for index := range blocks {
		b.run(index, threads, args)
	}
	g.Costs[k.name] = b.cost
	return nil
}

func (*GPU) Close() error { return nil }
