package gaussian

import (
	"math"
)

// The boundary rule smooth rounds the corners of clip with the parabolas of pycma's BoxConstraintsLinQuadTransformation. The
// distribution lives in the box widened by a narrow margin at each end, and is penalised beyond that. An optimum on a bound is
// then the bottom of a smooth valley, and not of a crease. pycma has wider margins, and mirrors the box beyond them.
// That would cost half as many evaluations again on a rotated ellipsoid whose optimum is inside.

// margins adds the box, that box widened from low to high, the part of it from innerLow to innerHigh that no parabola touches, and their curve.
func (s *search) margins(known names) names {
	known["lower"], known["upper"] = s.AllLimits()
	for _, name := range []string{"low", "high", "innerLow", "innerHigh", "curve"} {
		known[name] = make([]float64, s.Dim)
	}
	for j := range s.Dim {
		// Beside a small bound of a huge box, a margin in proportion to the box would swallow all the digits.
		lower, upper := s.Limits(j)
		margin := max(min(upper-lower, 2*(1+min(math.Abs(lower), math.Abs(upper))))/360, 1e-300)
		// The curve is a shade too flat, so that rounding cannot keep a point off its bound.
		curve := 0.25 * (1 - 1e-12) / margin
		for name, v := range map[string]float64{"low": lower - margin, "high": upper + margin, "innerLow": lower + margin, "innerHigh": upper - margin, "curve": curve} {
			known[name].([]float64)[j] = v
		}
	}
	return known
}

// smoothly is the point in the box that a coordinate x stands for.
const smoothly = `held = min(max(x[row], low[row]), high[row]); beyond = held - min(max(held, innerLow[row]), innerHigh[row])
	min(max(held - curve[row]*beyond*abs(beyond), lower[row]), upper[row])`

// unsmooth moves the mean to the place that stands for its present one.
func (s *search) unsmooth() {
	s.Set("unsmooth", s.m, `x = m[row]; width = 1/sqrt(curve[row])
		if(x < innerLow[row], low[row] + width*sqrt(x - lower[row]), if(x > innerHigh[row], high[row] - width*sqrt(upper[row] - x), x))`, s.margins(names{"m": s.m}))
}
