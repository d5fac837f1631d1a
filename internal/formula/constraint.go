package formula

import (
	"math"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// maxComparisons bounds those of all a problem's constraints together, with every value of their indices.
const maxComparisons = 2000

// A comparison is one of a constraint's, as the difference of its sides.
type comparison struct {
	difference *node
	equality   bool
}

const wantComparison = "a constraint compares two values with <=, >= or =="

// excess turns a constraint into the amount by which it fails, and adds to the resolver's comparisons.
func (r *resolver) excess(p *Piece, e *expr) *node {
	switch {
	case e.kind == callExpr && e.text == "all":
		return r.forAll(p, e)
	case e.kind != operatorExpr:
	case e.text == "and":
		return r.apply(bytecode.Max, r.excess(p, e.args[0]), r.excess(p, e.args[1]))
	case e.text == "<" || e.text == ">":
		fail(e.pos, "write %s=, since a best point may lie on the limit", e.text)
	case e.text == "<=" || e.text == ">=" || e.text == "==":
		return r.failure(p, e)
	}
	fail(e.pos, wantComparison)
	return nil
}

func (r *resolver) failure(p *Piece, e *expr) *node {
	if len(r.comparisons) == maxComparisons {
		fail(e.pos, "the constraints make more than %d comparisons", maxComparisons)
	}
	low, high := r.sides(e)
	if e.text == ">=" {
		low, high = high, low
	}
	failure := r.apply(bytecode.Sub, low, high)
	if r.comparisons = append(r.comparisons, comparison{failure, e.text == "=="}); e.text == "==" {
		failure = r.apply(bytecode.Sub, r.apply(bytecode.Abs, failure), r.number(p.Slack))
	}
	if p.Rounding == 0 {
		return failure
	}
	// An infinite side must not excuse an infinite failure.
	size := r.apply(bytecode.Min, r.apply(bytecode.Add, r.magnitude(low, 0), r.magnitude(high, 0)), r.number(math.MaxFloat64))
	excused := r.apply(bytecode.LessEqual, failure, r.apply(bytecode.Mul, r.number(p.Rounding), size))
	return r.apply(bytecode.Select, excused, r.apply(bytecode.Min, failure, r.number(0)), failure)
}

// magnitude sums those of the terms of a value. It follows a chain of sums, and goes only a little way into brackets.
func (r *resolver) magnitude(n *node, brackets int) *node {
	const mostBrackets = 2
	if r.terms++; r.terms > maxTerms || brackets > mostBrackets || r.unknowns[n] != nil || !n.is(bytecode.Add) && !n.is(bytecode.Sub) {
		return r.apply(bytecode.Abs, n)
	}
	return r.apply(bytecode.Add, r.magnitude(n.args[0], brackets), r.magnitude(n.args[1], brackets+1))
}

// forAll writes out all(i, from, to, constraint) for each i, since a search may keep a multiplier for each. Their failures add up.
func (r *resolver) forAll(p *Piece, e *expr) *node {
	if len(e.args) != 2 && len(e.args) != 4 || e.args[0].kind != nameExpr {
		fail(e.pos, "write all(i, from, to, constraint), as in all(i, 1, 9, x[i] <= x[i+1])")
	}
	r.requireNew(e.args[0])
	counter := r.counter(e)
	from, knownFrom := counter.args[0].constant()
	to, knownTo := counter.args[1].constant()
	if !knownFrom || !knownTo || !whole(from) || !whole(to) {
		fail(e.pos, "the range of all must be whole numbers that are known from the constants")
	}
	total, outer := r.number(0), r.scope
	for i := from; i <= to; i++ {
		r.scope = &binding{name: e.args[0].text, value: r.number(i), outer: outer}
		total = r.apply(bytecode.Add, total, r.apply(bytecode.Max, r.excess(p, e.args[len(e.args)-1]), r.number(0)))
	}
	r.scope = outer
	return total
}
