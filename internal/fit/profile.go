package fit

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"
)

// Interval is the values of a parameter that fit about as well as the best, once the others are fitted again. An end that is Open is not among them.
type Interval struct {
	Low, High         float64
	OpenLow, OpenHigh bool
}

func (v Interval) String() string {
	return fmt.Sprintf("%s%s, %s%s", map[bool]string{false: "[", true: "("}[v.OpenLow], plainly(v.Low), plainly(v.High), map[bool]string{false: "]", true: ")"}[v.OpenHigh])
}

// profile returns the 95% interval of parameter j, for which a derivative says nothing.
func (p *Problem) profile(ctx context.Context, best point, j, freedom int) (v Interval) {
	// The quantile is rounded, so that it is the same on every machine.
	t := math.Round(1e4*distuv.StudentsT{Sigma: 1, Nu: float64(max(freedom, 1))}.Quantile(0.975)) / 1e4
	limit := mul(best.loss, 1+mul(t, t)/float64(max(freedom, 1))) + p.lossFloor(best.b, p.all)
	// All the values between two steps of the model fit alike.
	verdicts := map[float64]bool{}
	fits := func(value float64) bool {
		held, b := *p, slices.Clone(best.b)
		held.Parameters, b[j] = slices.Clone(p.Parameters), value
		held.Parameters[j].Lower, held.Parameters[j].Upper = value, value
		loss := p.at(b, p.all).loss
		if _, known := verdicts[loss]; !known {
			verdicts[loss] = loss <= limit || held.polish(ctx, b, p.all, probeSteps).loss <= limit
		}
		return verdicts[loss]
	}
	end := func(outside float64) (value float64, open bool) {
		if fits(outside) {
			return outside, false
		}
		const halvings = 44
		inside := best.b[j]
		for range halvings {
			if middle := (inside + outside) / 2; fits(middle) {
				inside = middle
			} else {
				outside = middle
			}
		}
		value = simplest(min(inside, outside), max(inside, outside))
		return value, !fits(value)
	}
	v.Low, v.OpenLow = end(p.Parameters[j].Lower)
	v.High, v.OpenHigh = end(p.Parameters[j].Upper)
	return v
}

// simplest returns the number with the fewest digits from low to high.
func simplest(low, high float64) float64 {
	if low <= 0 && 0 <= high {
		return 0
	}
	for digits := range 17 {
		if x, _ := strconv.ParseFloat(strconv.FormatFloat((low+high)/2, 'e', digits, 64), 64); low <= x && x <= high {
			return x
		}
	}
	return low
}
