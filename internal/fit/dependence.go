package fit

import "slices"

// dependence finds what a Jacobian's columns have of their own, as a share of their length.
type dependence struct {
	triangle
	// Rounding grows with the rows. A ridge of that size keeps the rounding errors of some columns from explaining another.
	rounding float64
}

func (p *Problem) dependenceAt(best point, data rows) dependence {
	return dependence{p.linearise(best, data, Loss{Name: Squares}), mul(leastRidge, max(1, sqrt(float64(len(data.lines)))/30))}
}

// own returns the length of what some columns cannot explain of column j, or 0 if that is lost in rounding.
func (d dependence) own(j int, among []int) float64 {
	others := slices.DeleteFunc(slices.Clone(among), func(k int) bool { return k == j || d.norm(k) == 0 })
	length := d.damped(others, d.rounding, j).remainder()
	// What the ridge alone leaves falls with it.
	if length <= mul(mul(30, d.rounding), d.norm(j)) || length > mul(2, d.damped(others, d.rounding/4, j).remainder()) {
		return 0
	}
	return length
}
