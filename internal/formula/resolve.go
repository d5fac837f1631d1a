package formula

import (
	"math"

	"github.com/esgpu/esgpu/internal/bytecode"
)

// resolver turns the syntax tree into a graph, expanding every name.
type resolver struct {
	graph
	scope    *binding
	counters []*node // of the reductions now open
	block    block
	terms    int
	rule     bool // there is no point x
	pieces   bool // nor are there n and t
	// constants begins the program's: n, the slots of what it is given, and the tables written in it.
	constants   []float64
	arrays      []*node
	dim, dimPos int
	scalable    bool

	// In a problem file, unknowns has the variable whose value a node is, and found the entry that a lookUp keeps.
	unknowns    map[*node]*Variable
	found       map[*node]*node
	choices     map[*Variable]*table
	comparisons []comparison
}

func newResolver() *resolver {
	return &resolver{graph: graph{map[shape]*node{}}, constants: make([]float64, dimensionSlot+1)}
}

func (r *resolver) formula(statements []statement) *node {
	last := len(statements) - 1
	for _, s := range statements[:last] {
		r.define(s)
	}
	return r.value(statements[last].value)
}

func (r *resolver) define(s statement) {
	r.requireNew(s.target)
	b := &binding{name: s.target.text, outer: r.scope}
	switch {
	case s.target.kind == callExpr:
		var parameters *binding
		for _, p := range s.target.args {
			if p.kind != nameExpr || r.reserved(p.text) || parameters.find(p.text) != nil {
				fail(p.pos, "each parameter needs a name of its own, and not a built-in one such as x, n, t or e")
			}
			parameters = &binding{name: p.text, outer: parameters}
		}
		b.function = &s
	case s.target.kind == subscriptExpr:
		b.table = r.array(s)
	case s.value.kind == listExpr:
		b.table = r.table(s.value)
	default:
		b.value = r.value(s.value)
		b.value.guarded = false // no condition encloses a definition
	}
	r.scope = b
}

func (r *resolver) value(e *expr) *node {
	if r.terms++; r.terms > maxTerms {
		fail(e.pos, "the formula has more than %d terms once its functions are expanded", maxTerms)
	}
	switch e.kind {
	case nameExpr:
		return r.name(e)
	case callExpr:
		return r.call(e)
	case subscriptExpr:
		return r.subscript(e)
	case operatorExpr:
		return r.operator(e)
	case listExpr:
		fail(e.pos, "a table needs a name first, as in a = [1, 2]; to group, use ( )")
	case textExpr:
		fail(e.pos, `text can only be compared with a choice among names, as in material == "steel"`)
	case numberExpr:
	}
	return r.number(e.value)
}

func (r *resolver) values(list []*expr) []*node {
	nodes := make([]*node, len(list))
	for i, e := range list {
		nodes[i] = r.value(e)
	}
	return nodes
}

func (r *resolver) name(e *expr) *node {
	switch {
	case !r.predefined(e.text):
	case e.text == "pi":
		return r.number(math.Pi)
	case e.text == "e":
		return r.number(math.E)
	case e.text == "t":
		return r.intern(shape{kind: generationNode}, e.pos)
	case e.text == "n":
		return r.dimension()
	}
	if e.text == "x" && !r.rule {
		fail(e.pos, "x needs an index, as in x1 or x[i]")
	}
	if k, ok := coordinateNumber(e.text); ok && !r.rule {
		return r.element(nil, []*node{r.number(k)}, e.pos)
	}
	b := r.scope.find(e.text)
	switch {
	case b == nil && !r.reserved(e.text) && specials()[e.text] == nil:
		r.unknown(e)
	case b == nil || b.function != nil:
		fail(e.pos, "%s is a function; write %[1]s(...)", e.text)
	case b.value == nil:
		fail(e.pos, "%s is a table; write %[1]s[...]", e.text)
	}
	b.used = true
	return b.value
}

func (r *resolver) dimension() *node {
	r.scalable = true
	return r.intern(shape{kind: dimensionNode}, 0)
}

func (r *resolver) operator(e *expr) *node {
	if e.text == "==" || e.text == "!=" {
		left, right := r.sides(e)
		return r.apply(operators[e.text], left, right)
	}
	first := r.value(e.args[0])
	second := func() *node { return r.value(e.args[1]) }
	truth := func() *node { return r.truth(second()) }
	switch {
	case e.text == "not":
		return r.apply(bytecode.Equal, first, r.number(0))
	case len(e.args) == 1:
		return r.apply(bytecode.Neg, first)
	case e.text == "and":
		return r.choose(first, truth, func() *node { return r.number(0) })
	case e.text == "or":
		return r.choose(first, func() *node { return r.number(1) }, truth)
	case e.text == "^":
		return r.power(first, second())
	case e.text[0] == '>':
		return r.apply(operators["<"+e.text[1:]], second(), first)
	}
	return r.apply(operators[e.text], first, second())
}

// enclose resolves a value that has a block of its own.
func (r *resolver) enclose(resolve func() *node) (*node, block) {
	outer := r.block
	r.block = nil
	n := resolve()
	inner := r.block
	r.block = outer
	return n, inner
}

// pin ties a node that draws noise to the place where it was written.
func (r *resolver) pin(n *node) *node {
	n.dependOn(r.counters)
	r.block = append(r.block, n)
	return n
}

// choose jumps on a static condition, so that it can guard a subscript. On any
// other it computes both sides, since the dry run could not tell which to check.
func (r *resolver) choose(condition *node, yes, no func() *node) *node {
	if !condition.static() {
		return r.apply(bytecode.Select, condition, yes(), no())
	}
	a, inA := r.enclose(yes)
	b, inB := r.enclose(no)
	s := shape{kind: branchNode, args: [3]*node{condition, a, b}}
	if len(inA)+len(inB) > 0 {
		n := r.unique(s, 0)
		n.blocks = [2]block{inA, inB}
		return r.pin(n)
	}
	switch c, known := condition.constant(); {
	case !known:
		return r.intern(s, 0)
	case c != 0:
		return a
	}
	return b
}
