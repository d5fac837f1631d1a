package lane

import (
	"math"
	"math/bits"
)

// A roulette wheel is built in three steps. Fitness is scaled to a whole-number
// Weight, small enough that every sum of weights is exact and so the same in
// any order. Each running sum becomes a Mark on a wheel of WheelSize positions.
// A spin then picks the individual whose position is the number of marks at or below it.

// WheelSize is the number of positions on a wheel.
const WheelSize = 1 << 30

// Fitness returns half of max(base - cost + 2·halfLift, 0). Halving keeps the
// difference of two finite costs finite.
func Fitness(cost, base, halfLift float64) float64 {
	return greater(Mul(base, 0.5)-Mul(cost, 0.5)+halfLift, 0)
}

// FullWeight returns the weight of the fittest of width individuals: a power of
// two that keeps their sum within 2^51.
func FullWeight(width int) float64 { return float64(uint64(1) << (51 - bits.Len(uint(width)))) }

// Weight returns fitness/fittest·full, rounded to a whole number.
func Weight(fitness, fittest, full float64) float64 {
	return math.FMA(fitness/fittest, full, roundingShift) - roundingShift
}

// Mark returns where a running sum of weights ends on the wheel. pitch is WheelSize/total.
func Mark(sum, pitch float64) uint32 { return uint32(math.RoundToEven(Mul(sum, pitch))) }

// Spin returns a position on the wheel.
func Spin(w uint32) uint32 { return w >> 2 }
