package formula

import "github.com/esgpu/esgpu/internal/bytecode"

// array resolves the definition of a vector, z[i] = value. It is filled once, where it is written.
func (r *resolver) array(s statement) *table {
	target := s.target
	if r.pieces {
		fail(target.pos, "a problem file cannot define a vector; define a function, as in %s(i) = 2*i", target.text)
	}
	if r.rule {
		fail(target.pos, "a rule cannot define a vector")
	}
	if len(target.args) != 1 || target.args[0].kind != nameExpr {
		fail(target.pos, "define a vector with one index, as in %s[i] = 2*x[i]", target.text)
	}
	r.requireNew(target.args[0])
	t := &table{tensor: bytecode.Array, array: len(r.arrays)}
	counter := r.counterOver(r.number(1), r.dimension(), target.pos)
	body, inBody := r.over(&binding{name: target.args[0].text, value: counter}, s.value)
	n := r.unique(shape{kind: arrayNode, args: [3]*node{counter, body, r.element(t, []*node{counter}, target.pos)}}, target.pos)
	n.blocks[0] = inBody
	r.arrays = append(r.arrays, r.pin(n))
	return t
}

// fill computes every entry of an array.
func (g *generator) fill(n *node) {
	counter, body, entry := n.args[0], n.args[1], n.args[2]
	g.repeat(counter, body, n.pos, true, func([]*node) {}, func(bytecode.Operand) {
		g.draw(n.blocks[0])
		g.store(body, g.operand(entry))
	})
}
