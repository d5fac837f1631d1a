package emulator

import (
	"gonum.org/v1/gonum/graph/flow"
	"gonum.org/v1/gonum/graph/simple"
)

// findJoins sets each branch's join to its immediate post-dominator, with len(code) for the kernel's end.
func findJoins(code []instruction) {
	backwards, end := simple.NewDirectedGraph(), len(code)
	edge := func(from, to int) { backwards.SetEdge(simple.Edge{F: simple.Node(to), T: simple.Node(from)}) }
	for at, in := range code {
		if in.kind == branch {
			edge(at, in.target)
		}
		switch {
		case in.kind == exit:
			edge(at, end)
		case in.kind != branch || !in.free:
			edge(at, at+1)
		}
	}
	tree := flow.Dominators(simple.Node(end), backwards)
	for at := range code {
		if code[at].kind == branch {
			code[at].join = int(tree.DominatorOf(int64(at)).ID())
		}
	}
}
