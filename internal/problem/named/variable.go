package named

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/esgpu/esgpu/internal/bytecode"
	"github.com/esgpu/esgpu/internal/lane"
)

// Variable is an unknown. Its coordinate in the search is its value before rounding, or with Log the logarithm of that.
// A choice's coordinate is the rank of its value, from 1.
type Variable struct {
	Name string
	// With a Step, Lower and Upper are multiples of it. One that is absent is infinite, or 0 on a log scale. Start is NaN if there is none.
	Lower, Upper, Start float64
	// Step, unless 0, allows only its whole multiples. It is 1 for an integer, and for a choice.
	Step float64
	Log  bool
	// Values, unless nil, are those of a choice, as they were written. With Names they are the positions, from 1.
	Values []float64
	Names  []string

	sorted []float64
}

// Endless reports whether a bound is absent.
func (v *Variable) Endless() bool { return math.IsInf(v.Coordinate(v.Upper)-v.Coordinate(v.Lower), 0) }

func (v *Variable) whole() bool {
	return v.Step > 0 && v.Step == math.Floor(v.Step) && (v.Values == nil || v.Names != nil)
}

// Show returns a value as the user would write it.
func (v *Variable) Show(x float64) string {
	if i := slices.Index(v.Values, x); i >= 0 && v.Names != nil {
		return v.Names[i]
	}
	return fmt.Sprint(x)
}

// Position returns the value that one of Names stands for.
func (v *Variable) Position(name string) (float64, error) {
	if i := slices.Index(v.Names, name); i >= 0 {
		return v.Values[i], nil
	}
	return 0, fmt.Errorf("%.60q is not one of %.200s", name, strings.Join(v.Names, ", "))
}

// maxBound keeps a box, with its margins, well within what the backends take.
const maxBound = 1e100

// settle checks a variable, and moves its bounds inwards to multiples of its step.
func (v *Variable) settle() error {
	const mostSteps = 1e12
	if v.Values != nil {
		v.Lower, v.Upper = v.sorted[0], v.sorted[len(v.sorted)-1]
	}
	open, reach := v.Log && math.IsInf(v.Lower, -1), 0.0
	if open {
		v.Lower = v.Step
	}
	for i, bound := range []float64{v.Lower, v.Upper} {
		if !math.IsInf(bound, 2*i-1) || v.Values != nil {
			reach = max(reach, math.Abs(bound))
		}
	}
	switch {
	case reach > maxBound || v.Step > maxBound:
		return fmt.Errorf("bounds and steps must be within ±%v", maxBound)
	case v.Lower > v.Upper:
		return fmt.Errorf("the lower bound %v is above the upper bound %v", v.Lower, v.Upper)
	case v.Values != nil:
	case v.Log && (v.Lower < 1/maxBound && !open || v.Upper <= 0):
		return fmt.Errorf("a log scale needs a positive lower bound, of at least %v, not %v", 1/maxBound, v.Lower)
	case v.Step > 0 && (reach/v.Step > mostSteps || v.Step < 1/maxBound):
		return fmt.Errorf("the step is too small: a bound may be at most %v steps from 0", mostSteps)
	case v.Step > 0:
		low, high := v.multiple(math.Ceil(v.steps(v.Lower))), v.multiple(math.Floor(v.steps(v.Upper)))
		if low > high {
			return fmt.Errorf("no multiple of %v lies from %v to %v", v.Step, v.Lower, v.Upper)
		}
		v.Lower, v.Upper = low, high
	}
	if math.IsNaN(v.Start) {
		return nil
	}
	if err := v.Check(v.Start); err != nil {
		return fmt.Errorf("the start %w", err)
	}
	return nil
}

// Check refuses a value that the variable cannot take.
func (v *Variable) Check(x float64) error {
	switch {
	case v.Values != nil && !slices.Contains(v.Values, x):
		return fmt.Errorf("%v is not one of %.200s", x, strings.Trim(fmt.Sprint(v.Values), "[]"))
	case v.Values != nil:
	case math.Abs(x) > maxBound || v.Log && x <= 0:
		return fmt.Errorf("%v is outside the bounds: a value is within ±%v, and positive on a log scale", x, maxBound)
	case !(x >= v.Lower && x <= v.Upper):
		return fmt.Errorf("%v is outside the bounds, %v to %v", x, v.Lower, v.Upper)
	case v.Step > 0 && v.steps(x) != math.Floor(v.steps(x)):
		return fmt.Errorf("%v is not a whole multiple of %v", x, v.Step)
	}
	return nil
}

// steps returns x/Step, as a whole number if only rounding keeps it from being one.
func (v *Variable) steps(x float64) float64 {
	k := x / v.Step
	if whole := math.Round(k); math.Abs(k-whole) <= 1e-15*math.Abs(k) {
		return whole
	}
	return k
}

// fraction returns Step as a ratio of whole numbers if it is a short decimal, so that three steps of 0.1 are 0.3.
func (v *Variable) fraction() (above, below float64) {
	for below = 1; below <= 1e15; below *= 10 {
		if above = math.Round(v.Step * below); above/below == v.Step {
			return above, below
		}
	}
	return v.Step, 1
}

func (v *Variable) multiple(k float64) float64 {
	above, below := v.fraction()
	return k*above/below + 0 // not -0
}

// Coordinate returns where a value lies in the search.
func (v *Variable) Coordinate(x float64) float64 {
	if v.Log {
		return lane.Log(x)
	} else if v.Values != nil {
		rank, _ := slices.BinarySearch(v.sorted, x)
		return float64(rank + 1)
	}
	return x
}

// Box returns the bounds of the coordinate. They give the first and the last multiple as much room as the others.
func (v *Variable) Box() (lower, upper float64) {
	margin := v.Step / 2
	if v.Values != nil {
		return margin, float64(len(v.Values)) + margin
	}
	return v.Coordinate(v.Lower - margin), v.Coordinate(v.Upper + margin)
}

// Origin returns the coordinate to start from: that of Start, or the middle of the box, or one a little way from its only bound.
func (v *Variable) Origin() float64 {
	switch lower, upper := v.Box(); {
	case !math.IsNaN(v.Start):
		return v.Coordinate(v.Start)
	case !v.Endless():
		return (lower + upper) / 2
	case !math.IsInf(lower, 0):
		return lower + max(math.Abs(lower), 1)
	case !math.IsInf(upper, 0):
		return upper - max(math.Abs(upper), 1)
	}
	return 0
}

// Unrounded undoes Coordinate, as far as it can without rounding.
func (v *Variable) Unrounded(coordinate float64) float64 {
	if v.Log {
		return lane.Exp(coordinate)
	} else if v.Values != nil {
		return v.At(coordinate)
	}
	return coordinate
}

// At returns the value at a coordinate.
func (v *Variable) At(coordinate float64) float64 {
	if !v.Log && v.Step == 0 {
		return coordinate
	}
	if v.Values != nil {
		return v.sorted[min(int(lane.ToWord(lane.Round(max(coordinate, 1))-1)), len(v.sorted)-1)]
	}
	apply := func(op bytecode.Op, a, b float64) float64 { return bytecode.Functions[op].Apply(a, b, 0) }
	x := v.Unrounded(coordinate)
	if v.Step > 0 {
		x = v.multiple(apply(bytecode.Round, x/v.Step, 0))
	}
	return apply(bytecode.Min, apply(bytecode.Max, x, v.Lower), v.Upper)
}

// formula is At for the backends, of the coordinate "_", unless it is a choice among numbers.
func (v *Variable) formula() string {
	x := "_"
	if v.Log {
		x = "exp(_)"
	}
	if v.Step > 0 {
		above, below := v.fraction()
		x = fmt.Sprintf("round(%s/%v)*%v/%v + 0", x, v.Step, above, below)
	}
	if x == "_" {
		return x
	}
	return "min(max(" + x + ", _lower), _upper)"
}

// Decode turns the coordinates of one or more points into the variables' values, in place.
func (p *Problem) Decode(x []float64) {
	for i := range x {
		x[i] = p.Variables[i%len(p.Variables)].At(x[i])
	}
}
