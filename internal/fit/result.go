package fit

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// Result is a finished fit. Whatever is unknown is NaN.
type Result struct {
	// Values and Errors, the standard errors, are in the order of the parameters.
	Values, Errors []float64
	// Shown has each value to the digits that the data justify.
	Shown []string
	// Intervals has those of the parameters that have no derivative, by name.
	Intervals map[string]Interval
	// RSS is weighted, if there are weights. Deviation is √(RSS/Freedom).
	RSS, Loss, Deviation      float64
	Rows, SearchRows, Freedom int
	// Agreeing counts the runs that end on Loss, of the Compared best.
	Runs, Compared int64
	Agreeing       int
	// OnBound and Undetermined name parameters.
	OnBound, Undetermined, Warnings []string
}

func (p *Problem) describe(ctx context.Context, r *Result, best point) {
	d, free := p.dependenceAt(best, p.all), slices.Sorted(slices.Values(slices.Concat(p.linear, p.nonlinear)))
	var independent []int
	for _, j := range free {
		if d.own(j, independent) > 0 {
			independent = append(independent, j)
		}
	}
	r.Values, r.Loss, r.Rows, r.SearchRows = slices.Clone(best.b), best.loss, len(p.all.lines), len(p.sample.lines)
	r.Freedom, r.Intervals = r.Rows-len(independent), map[string]Interval{}
	for _, j := range free {
		if d.norm(j) == 0 {
			p.bracket(ctx, r, j)
		}
	}
	noise, doubtful := p.noise(r), p.doubt(r, best)
	r.Errors = slices.Repeat([]float64{math.NaN()}, len(p.Parameters))
	for j, b := range p.Parameters {
		interval, profiled := r.Intervals[b.Name]
		if b.Fixed() {
			r.Shown = append(r.Shown, plainly(b.Lower))
			continue
		}
		// 1/own² is the parameter's entry on the diagonal of (JᵀJ)⁻¹. Absolute loss has no standard errors, so it is judged by those of least squares.
		own, uncertainty, reason := d.own(j, free), math.NaN(), ""
		if own > 0 && len(independent) < len(free) {
			own = d.own(j, independent) // which explain as much, with no rounding errors among them
		}
		switch {
		case profiled:
			uncertainty = interval.High - interval.Low
		case d.norm(j) == 0:
			reason = "every value in its range fits about as well"
		case own == 0:
			reason = "other parameters can make up for any change in it"
		default:
			if r.Errors[j], uncertainty = noise/own, noise/own; p.Loss.Name == Absolute {
				uncertainty = r.Deviation / own
			}
			if uncertainty > b.Upper-b.Lower {
				reason = "its uncertainty is wider than its range"
			}
		}
		r.Shown = append(r.Shown, Justified(r.Values[j], uncertainty))
		// A bound that holds the fit back inflates the errors, so the data may not be at fault.
		switch v := r.Values[j]; {
		case (v == b.Lower || v == b.Upper) && own > 0:
			r.warn(&r.OnBound, b.Name, "%s is on its bound, so a better fit may lie beyond, and the standard errors are unreliable")
		case reason == "":
		case own == 0 && p.dependenceAt(best, p.all.centred()).own(j, free) > 0:
			r.warn(&r.Undetermined, b.Name, "rounding hides %s, since a column is far from 0 for its spread; subtract a typical value from it in the model, as in (x - 2000)")
		case doubtful:
			r.warn(&r.Undetermined, b.Name, "at this fit, which may not be the best, %s is not determined: "+reason)
		default:
			r.warn(&r.Undetermined, b.Name, "the data cannot determine %s: "+reason)
		}
	}
	if r.Freedom == 0 {
		r.Warnings = append(r.Warnings, "there are only as many rows as parameters, so there are no standard errors")
	}
}

// bracket gives a parameter without a derivative its interval, unless that is its whole range, and moves it to the middle if that fits as well.
func (p *Problem) bracket(ctx context.Context, r *Result, j int) {
	b, v := p.Parameters[j], p.profile(ctx, point{r.Values, r.Loss}, j, r.Freedom-1)
	if v.Low == b.Lower && v.High == b.Upper {
		return
	}
	r.Intervals[b.Name], r.Freedom = v, max(r.Freedom-1, 0)
	middle := slices.Clone(r.Values)
	if middle[j] = (v.Low + v.High) / 2; p.at(middle, p.all).loss == r.Loss {
		r.Values = middle
	}
}

func (r *Result) warn(list *[]string, name, format string) {
	*list, r.Warnings = append(*list, name), append(r.Warnings, fmt.Sprintf(format, name))
}

// noise sets RSS and Deviation, and returns the s in the covariance s²(JᵀJ)⁻¹.
func (p *Problem) noise(r *Result) float64 {
	var clipped, inside float64
	p.residuals(r.Values, p.all, func(left, right float64) {
		size := math.Abs(left - right)
		r.RSS += mul(size, size)
		if clipped += mul(min(size, p.Loss.Delta), min(size, p.Loss.Delta)); size <= p.Loss.Delta {
			inside++
		}
	})
	if r.Deviation = math.NaN(); r.Freedom > 0 {
		r.Deviation = sqrt(r.RSS / float64(r.Freedom))
	}
	switch {
	case p.Loss.Name == Squares:
		return r.Deviation
	case p.Loss.Name == Huber && r.Freedom > 0 && inside > 0:
		return sqrt(clipped/float64(r.Freedom)) / (inside / float64(r.Rows))
	}
	return math.NaN()
}
