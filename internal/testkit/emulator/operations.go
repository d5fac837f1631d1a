package emulator

import (
	"math"
	"strings"
)

// An operation takes and returns registers' bits. Its caller cuts the result to the register's width.
type operation func(a, b, c uint64) uint64

// lookUp returns nil for an instruction that it does not know.
func lookUp(name string) operation {
	if op := wholeNames[name]; op != nil {
		return op
	}
	dot := strings.LastIndexByte(name, '.')
	if dot < 0 {
		return nil
	}
	switch verb, of := name[:dot], name[dot+1:]; {
	case verb == "mov" || verb == "ld.param" || verb == "cvta.to.global":
		return func(a, _, _ uint64) uint64 { return a }
	case verb == "selp":
		return func(a, b, c uint64) uint64 { return [2]uint64{b, a}[c] }
	case of == "f32":
		return float32s[verb]
	case of == "f64":
		return float64s(verb)
	case of == "s32":
		return integers[int32](32)[verb]
	case of == "s64":
		return integers[int64](64)[verb]
	case width(of) == 32:
		return integers[uint32](32)[verb]
	default:
		return integers[uint64](64)[verb]
	}
}

func truth(holds bool) uint64 {
	if holds {
		return 1
	}
	return 0
}

// Go's shifts, like PTX's, are defined for any count.
func integers[T int32 | uint32 | int64 | uint64](size uint32) map[string]operation {
	return map[string]operation{
		"add":      func(a, b, _ uint64) uint64 { return a + b },
		"sub":      func(a, b, _ uint64) uint64 { return a - b },
		"neg":      func(a, _, _ uint64) uint64 { return -a },
		"mul.lo":   func(a, b, _ uint64) uint64 { return a * b },
		"mad.lo":   func(a, b, c uint64) uint64 { return a*b + c },
		"mul.wide": func(a, b, _ uint64) uint64 { return uint64(T(a)) * uint64(T(b)) },
		"and":      func(a, b, _ uint64) uint64 { return a & b },
		"or":       func(a, b, _ uint64) uint64 { return a | b },
		"xor":      func(a, b, _ uint64) uint64 { return a ^ b },
		"not":      func(a, _, _ uint64) uint64 { return ^a },
		"shl":      func(a, b, _ uint64) uint64 { return a << uint32(b) },
		"shr":      func(a, b, _ uint64) uint64 { return uint64(T(a) >> uint32(b)) },
		"div":      func(a, b, _ uint64) uint64 { return uint64(T(a) / T(b)) },
		"rem":      func(a, b, _ uint64) uint64 { return uint64(T(a) % T(b)) },
		"min":      func(a, b, _ uint64) uint64 { return uint64(min(T(a), T(b))) },
		"max":      func(a, b, _ uint64) uint64 { return uint64(max(T(a), T(b))) },
		// The field of c bits from bit b lies within the register.
		"bfe":     func(a, b, c uint64) uint64 { return uint64(T(a) << (size - uint32(b+c)) >> (size - uint32(c))) },
		"setp.eq": func(a, b, _ uint64) uint64 { return truth(T(a) == T(b)) },
		"setp.ne": func(a, b, _ uint64) uint64 { return truth(T(a) != T(b)) },
		"setp.lt": func(a, b, _ uint64) uint64 { return truth(T(a) < T(b)) },
		"setp.le": func(a, b, _ uint64) uint64 { return truth(T(a) <= T(b)) },
		"setp.gt": func(a, b, _ uint64) uint64 { return truth(T(a) > T(b)) },
		"setp.ge": func(a, b, _ uint64) uint64 { return truth(T(a) >= T(b)) },
	}
}

func f64(bits uint64) float64 { return math.Float64frombits(bits) }
func f32(bits uint64) float32 { return math.Float32frombits(uint32(bits)) }
func of64(x float64) uint64   { return math.Float64bits(x) }
func of32(x float32) uint64   { return uint64(math.Float32bits(x)) }

var float32s = map[string]operation{
	"add.rn":  func(a, b, _ uint64) uint64 { return of32(f32(a) + f32(b)) },
	"sub.rn":  func(a, b, _ uint64) uint64 { return of32(f32(a) - f32(b)) },
	"mul.rn":  func(a, b, _ uint64) uint64 { return of32(f32(a) * f32(b)) },
	"div.rn":  func(a, b, _ uint64) uint64 { return of32(f32(a) / f32(b)) },
	"sqrt.rn": func(a, _, _ uint64) uint64 { return of32(float32(math.Sqrt(float64(f32(a))))) },
	"setp.eq": func(a, b, _ uint64) uint64 { return truth(f32(a) == f32(b)) },
}

func float64s(verb string) operation {
	// A comparison that ends in u also holds if either side is NaN.
	if opposite, ok := map[string]string{"neu": "eq", "ltu": "ge", "leu": "gt", "gtu": "le", "geu": "lt"}[strings.TrimPrefix(verb, "setp.")]; ok {
		holds := float64s("setp." + opposite)
		return func(a, b, _ uint64) uint64 { return 1 - holds(a, b, 0) }
	}
	return map[string]operation{
		"add.rn":  func(a, b, _ uint64) uint64 { return of64(f64(a) + f64(b)) },
		"sub.rn":  func(a, b, _ uint64) uint64 { return of64(f64(a) - f64(b)) },
		"mul.rn":  func(a, b, _ uint64) uint64 { return of64(f64(a) * f64(b)) },
		"div.rn":  func(a, b, _ uint64) uint64 { return of64(f64(a) / f64(b)) },
		"fma.rn":  func(a, b, c uint64) uint64 { return of64(math.FMA(f64(a), f64(b), f64(c))) },
		"sqrt.rn": func(a, _, _ uint64) uint64 { return of64(math.Sqrt(f64(a))) },
		"abs":     func(a, _, _ uint64) uint64 { return of64(math.Abs(f64(a))) },
		"neg":     func(a, _, _ uint64) uint64 { return of64(-f64(a)) },
		"max": func(a, b, _ uint64) uint64 { // which drops a NaN
			switch {
			case math.IsNaN(f64(a)):
				return b
			case math.IsNaN(f64(b)):
				return a
			}
			return of64(max(f64(a), f64(b)))
		},
		"setp.eq":  func(a, b, _ uint64) uint64 { return truth(f64(a) == f64(b)) },
		"setp.lt":  func(a, b, _ uint64) uint64 { return truth(f64(a) < f64(b)) },
		"setp.le":  func(a, b, _ uint64) uint64 { return truth(f64(a) <= f64(b)) },
		"setp.gt":  func(a, b, _ uint64) uint64 { return truth(f64(a) > f64(b)) },
		"setp.ge":  func(a, b, _ uint64) uint64 { return truth(f64(a) >= f64(b)) },
		"setp.nan": func(a, b, _ uint64) uint64 { return truth(math.IsNaN(f64(a)) || math.IsNaN(f64(b))) },
	}[verb]
}

// wholeNames holds the operations that are not a verb and one type.
var wholeNames = map[string]operation{
	"mov.high":        func(a, _, _ uint64) uint64 { return a >> 32 },
	"mul.hi.u32":      func(a, b, _ uint64) uint64 { return uint64(uint32(a)) * uint64(uint32(b)) >> 32 },
	"cvt.u32.u64":     func(a, _, _ uint64) uint64 { return a },
	"cvt.u64.u32":     func(a, _, _ uint64) uint64 { return uint64(uint32(a)) },
	"cvt.f64.f32":     func(a, _, _ uint64) uint64 { return of64(float64(f32(a))) },
	"cvt.rn.f32.f64":  func(a, _, _ uint64) uint64 { return of32(float32(f64(a))) },
	"cvt.rn.f32.s32":  func(a, _, _ uint64) uint64 { return of32(float32(int32(a))) },
	"cvt.rn.f32.u32":  func(a, _, _ uint64) uint64 { return of32(float32(uint32(a))) },
	"cvt.rn.f64.s32":  func(a, _, _ uint64) uint64 { return of64(float64(int32(a))) },
	"cvt.rn.f64.u32":  func(a, _, _ uint64) uint64 { return of64(float64(uint32(a))) },
	"cvt.rn.f64.s64":  func(a, _, _ uint64) uint64 { return of64(float64(int64(a))) },
	"cvt.rn.f64.u64":  func(a, _, _ uint64) uint64 { return of64(float64(a)) },
	"cvt.rmi.f64.f64": func(a, _, _ uint64) uint64 { return of64(math.Floor(f64(a))) },
	"cvt.rpi.f64.f64": func(a, _, _ uint64) uint64 { return of64(math.Ceil(f64(a))) },
	"cvt.rni.f64.f64": func(a, _, _ uint64) uint64 { return of64(math.RoundToEven(f64(a))) },
	"cvt.rzi.s32.f64": truncate[int32](math.MinInt32, math.MaxInt32, 1<<31),
	"cvt.rzi.u32.f64": truncate[uint32](0, math.MaxUint32, 1<<31),
	"cvt.rzi.s64.f64": truncate[int64](math.MinInt64, math.MaxInt64, 1<<63),
	"cvt.rzi.u64.f64": truncate[uint64](0, math.MaxUint64, 1<<63),
}

// truncate converts to an integer, clamped to its range.
func truncate[T int32 | uint32 | int64 | uint64](least, most T, nan uint64) operation {
	return func(a, _, _ uint64) uint64 {
		switch x := f64(a); {
		case math.IsNaN(x):
			return nan
		case x <= float64(least):
			return uint64(least)
		case x >= float64(most):
			return uint64(most)
		default:
			return uint64(T(x))
		}
	}
}
