package fit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/esgpu/esgpu/internal/lane"
)

// doubt warns if the search may have failed, and reports whether it has. It cannot fail on a linear model.
func (p *Problem) doubt(r *Result, best point) bool {
	const enough = 3
	column, searched, few := p.patternedAlong(best), len(p.nonlinear) > 0, r.Agreeing < enough && int64(2*r.Agreeing) <= r.Compared
	if column != "" && searched {
		r.Warnings = append(r.Warnings, "the residuals follow a pattern along "+column+", so the search may have failed, or the model may miss something; "+
			"look at --plot-residuals, and raise --runs or narrow the ranges")
	} else if column != "" {
		r.Warnings = append(r.Warnings, "the residuals follow a pattern along "+column+", so the model may miss something, and the standard errors may be too small")
	}
	if few && searched {
		r.Warnings = append(r.Warnings, fmt.Sprintf("only %s found this fit, so the search may have failed to find a better one; raise --runs or narrow the ranges",
			[enough]string{1: "one run", 2: "two runs"}[r.Agreeing]))
	}
	return searched && (column != "" || few)
}

// patternedAlong returns the name of a column along which neighbouring residuals have the same sign far more often
// than noise would, or "". Noise passes this runs test about once in a thousand times.
func (p *Problem) patternedAlong(best point) string {
	const deviations, leastExcess = 3.1, 0.25
	if best.loss <= mul(1e6, p.lossFloor(best.b, p.all)) {
		return ""
	}
	var signs []float64
	p.residuals(best.b, p.all, func(left, right float64) { signs = append(signs, lane.Sign(left-right)) })
	// Residuals rise with the observed values anyway, so only the fitted side's columns count.
	fitted := p.sides[1]
	if !p.varies(1) {
		fitted = p.sides[0]
	}
	for c, column := range p.all.columns {
		if at := len(p.Parameters) + c; !reads(fitted, at, at+1) {
			continue
		}
		order := spread(len(column), len(column))
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(column[a], column[b]) })
		alike, pairs := 0.0, float64(len(order)-1)
		for i := 1; i < len(order); i++ {
			alike += mul(signs[order[i-1]], signs[order[i]])
		}
		if alike > mul(deviations, sqrt(pairs)) && alike > mul(leastExcess, pairs) {
			return p.Columns[c]
		}
	}
	return ""
}
