package gaussian

import (
	"math"
	"slices"

	"github.com/esgpu/esgpu/internal/algorithm"
	"github.com/esgpu/esgpu/internal/lane"
	"github.com/esgpu/esgpu/internal/param"
)

var integerFloor = param.OneOf("Mutation", "integer-floor",
	"whether a whole-number variable's deviation is kept high enough to reach the next value, with a larger population", param.On, param.Off).Formerly(param.Off)

// wholeVariables counts those whose deviation has a floor.
func wholeVariables(b *algorithm.Builder) (count int) {
	for _, step := range b.Request.Structure.Steps {
		if step > 0 && b.Word(integerFloor.Name) == param.On {
			count++
		}
	}
	return count
}

// floors returns the least standard deviation of each coordinate. Without one, a variable that is rounded would freeze
// once its deviation is well below a step. As with Hamano, Saito, Nomura and Shirakawa's margin (2022), the floor
// keeps the chance of another value steady: it follows the distance from the mean to the nearest threshold.
func (s *search) floors() tensor {
	structure := s.Request.Structure
	// The nearest threshold is to be at most so many deviations away. About one variable in three points then changes.
	reach := math.Sqrt(2 * lane.Log(float64(2+s.Dim+wholeVariables(s.Builder))))
	return s.Set("floors", s.Kept("floors", s.Dim, 1), `value(x) = if(logs[row], exp(x), x)/steps[row]
		k = value(centre[row]); first = round(value(lower[row]) + 0.5); last = round(value(upper[row]) - 0.5)
		nearest = min(max(round(k), first), last)
		distance = min(if(nearest > first, k - nearest + 0.5, inf), if(nearest < last, nearest + 0.5 - k, inf))
		if(steps[row] > 0 and first < last, max(distance, 0.5)*steps[row]/if(logs[row], exp(centre[row]), 1)/reach, 0)`,
		names{"centre": s.centre(), "steps": structure.Steps, "logs": structure.Logs, "lower": s.Lower, "upper": s.Upper, "reach": reach})
}

// onlyContinuous moves the whole-number variables' bounds out of reach, on one side. Their floors keep some points outside
// the box for good, and penalties for that would drown the last digits of the other variables.
func (s *search) onlyContinuous(bounds []float64, side float64) []float64 {
	bounds = slices.Clone(bounds)
	for j, step := range s.Request.Structure.Steps {
		if step > 0 {
			bounds[j] = side * math.MaxFloat64
		}
	}
	return bounds
}

// holdMean keeps the mean of those variables within half a step of the box instead.
func (s *search) holdMean() {
	s.Set("hold", s.m, "out = 0.5*steps[row]/if(logs[row], exp(m[row]), 1)\nif(steps[row] > 0, min(max(m[row], lower[row] - out), upper[row] + out), m[row])",
		s.withLimits(names{"m": s.m, "steps": s.Request.Structure.Steps, "logs": s.Request.Structure.Logs}))
}
