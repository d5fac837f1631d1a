// Package phase declares what the host and the GPU exchange: the arguments of each phase in
// /kernels, and the table that a launch follows. kernels/arguments_gen.cuh is generated from it.
// It imports only bytecode.
package phase

import (
	"math/bits"
	"reflect"
	"slices"
	"strings"
	"unsafe"
)

// A Region is a part of a batch's memory: a tensor, scratch space or constants. 0 is none. In the
// table that a launch reads, its number is replaced by its address.
type Region uint64

// The ways in which a phase uses a region. With the tag `phase:"own"`, item i touches only lane i, if the phase
// has an item for each of the region's lanes. The same thread then does so, and no barrier is needed.
type (
	In        Region // const double *
	Out       Region // double *
	InWords   Region // const uint32 *
	OutWords  Region // uint32 *
	InKeys    Region // const int64 *
	OutKeys   Region // int64 *
	Intervals Region // const Interval *
)

// Interval is a coordinate's bounds.
type Interval struct{ Lower, Upper float64 }

// A Divisor divides numbers below 2³¹ by a multiplication and a shift.
type Divisor struct{ Value, Multiplier, Shift uint32 }

// By returns the Divisor for a positive number.
func By(d int) Divisor {
	shift := 31 + uint(bits.Len(uint(d-1)))
	return Divisor{uint32(d), uint32((uint64(1)<<shift + uint64(d) - 1) / uint64(d)), uint32(shift)}
}

// Lanes is the individuals of a tile, of which a run has Width.
type Lanes struct {
	Width Divisor
	Count uint32
}

// Shape is a tensor of another width than the items'. Stride is the length of a row.
type Shape struct{ Width, Stride uint32 }

// Random is the part of a random counter that is the same for all lanes, with the key.
type Random struct {
	Numbers            InWords
	Key0, Key1, Stream uint32
}

// Chunks cuts a row of Width individuals into Count pieces of Length, of which the last may be shorter.
type Chunks struct {
	Count         Divisor
	Width, Length uint32
}

// Sizes that the phases and the host agree on.
const (
	// MaxThreads is the most in a block.
	MaxThreads = 512
	// PartialSumCount is the number that docs/numerics.md gives a sum across individuals.
	PartialSumCount = 32
	// SortGroup is the most individuals that are ranked by counting.
	SortGroup = 16
	// GatherRows is the most rows that one item of Gather moves.
	GatherRows = 16
)

// Name returns the name of the function in kernels/ that takes such arguments.
func Name(arguments any) string {
	var name []byte
	for i, c := range []byte(reflect.TypeOf(arguments).Name()) {
		if c <= 'Z' && i > 0 {
			name = append(name, '_')
		}
		name = append(name, c|0x20)
	}
	return string(name)
}

// A Use is a field of some arguments that names a region.
type Use struct {
	Region      Region
	Offset      int
	Writes, Own bool
}

// Uses returns the regions that some arguments name.
func Uses(arguments any) (uses []Use) {
	var visit func(v reflect.Value, offset int, own bool)
	visit = func(v reflect.Value, offset int, own bool) {
		switch v.Kind() {
		case reflect.Struct:
			for i := range v.NumField() {
				field := v.Type().Field(i)
				visit(v.Field(i), offset+int(field.Offset), field.Tag.Get("phase") == "own")
			}
		case reflect.Array:
			for i := range v.Len() {
				visit(v.Index(i), offset+i*int(v.Type().Elem().Size()), own)
			}
		case reflect.Uint64:
			if v.Type().Name() != "uint64" && v.Uint() != 0 {
				uses = append(uses, Use{Region(v.Uint()), offset, strings.HasPrefix(v.Type().Name(), "Out"), own})
			}
		}
	}
	visit(reflect.ValueOf(arguments), 0, false)
	return uses
}

// Bytes returns some arguments as a GPU lays them out, which is as Go does on every platform with CUDA.
func Bytes(arguments any) []byte {
	v := reflect.New(reflect.TypeOf(arguments))
	v.Elem().Set(reflect.ValueOf(arguments))
	data := unsafe.Slice((*byte)(v.UnsafePointer()), v.Elem().Type().Size())
	if f, ok := arguments.(Formula); ok {
		// The inputs that it lacks would only take room in shared memory.
		return data[:int(unsafe.Offsetof(f.Inputs))+8*len(slices.DeleteFunc(f.Inputs[:], func(in In) bool { return in == 0 }))]
	}
	return data
}
