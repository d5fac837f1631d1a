package lanewise

import (
	"go/ast"
	"go/types"
	"strings"
)

// A kernel is the body of a loop over lanes.
type kernel struct {
	*graph
	name, signature string
	// rows gives the element type of each row, and length names the row that sets the lane count.
	rows   map[string]types.Type
	length string
	stores []store
	// flag, if any, is or-ed over all lanes into the result.
	flag *node
	// A pass takes arguments of length 1, and returns how far it got: it stops
	// before a vector in which rare holds.
	pass bool
	rare *node
}

type store struct {
	row   string
	value *node
}

const passSignature = "func(dst, a, b, c []float64) int"

var passArguments = []string{"a", "b", "c"}

func (s generator) translator(to target, laneSize int) *translator {
	return &translator{Source: s.Source, graph: &graph{target: to, laneSize: laneSize, nodes: map[string]*node{}}}
}

func (k *kernel) row(name string, element types.Type) *node {
	k.rows[name] = element
	return k.add(node{op: rowLeaf, name: name, varies: true})
}

// loopKernel translates a function of simd/lane_*.go.
func (s generator) loopKernel(f *ast.FuncDecl, to target) *kernel {
	signature := s.Signature(f)
	first := signature.Params().At(0)
	t := s.translator(to, size(first.Type().(*types.Slice).Elem()))
	k := &kernel{
		graph: t.graph, name: f.Name.Name + to.name, signature: signature.String(),
		rows: map[string]types.Type{}, length: first.Name(),
	}
	vars := variables{}
	for p := range signature.Params().Variables() {
		if row, ok := p.Type().(*types.Slice); ok {
			vars[p] = k.row(p.Name(), row.Elem())
		} else {
			vars[p] = k.add(node{op: scalarLeaf, name: p.Name()})
		}
	}
	t.block(f.Body.List[0].(*ast.RangeStmt).Body.List, vars)
	if t.rare != nil {
		s.Refuse(f, "only a pass may have a rare path")
	}
	for p := range signature.Params().Variables() {
		if vars[p].name != p.Name() {
			k.stores = append(k.stores, store{p.Name(), vars[p]})
		}
	}
	if signature.Results().Len() > 0 {
		k.flag = vars[signature.Results().At(0)]
	}
	return k
}

// passKernel translates a bytecode operation.
func (s generator) passKernel(op string, to target) *kernel {
	t, element := s.translator(to, 8), types.Typ[types.Float64]
	k := &kernel{
		graph: t.graph, name: passName(op, to.name), signature: passSignature,
		rows: map[string]types.Type{"dst": element}, length: "dst", pass: true,
	}
	var args []*node
	for _, name := range passArguments[:s.arity(op)] {
		args = append(args, k.row(name, element))
	}
	k.stores = []store{{"dst", t.inline(s.Lane(op), args)[0]}}
	k.rare = t.rare
	return k
}

func (s generator) arity(op string) int { return s.Signature(s.Lane(op)).Params().Len() }

func passName(op, set string) string { return strings.ToLower(op[:1]) + op[1:] + "Pass" + set }

func (k *kernel) roots() []*node {
	roots := []*node{k.flag, k.rare}
	for _, s := range k.stores {
		roots = append(roots, s.value)
	}
	return roots
}
