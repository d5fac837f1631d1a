package lanewise

import (
	"go/types"
	"strings"

	"github.com/esgpu/esgpu/internal/gen/source"
)

// narrow is AVX2 at half the width, with one made-up instruction. Its masks are vectors, as NEON's are.
var narrow = target{name: "Narrow", bytes: 16}

// What a Node's Op may be, besides a mnemonic of AVX2.
const (
	Constant, Scalar, Row = constantLeaf, scalarLeaf, rowLeaf
	FMA                   = fma
	MultiplyHigh          = "multiplyHigh"
)

// The Imm of a comparison.
const (
	Equal, Unordered, NotEqual = equal, unordered, notEqual
	Less, LessEqual            = less, lessEqual
	GreaterEqual, Greater      = greaterEqual, greater
)

// A Node is a node, for another instruction set's generator.
type Node struct {
	Op           string
	Args         []*Node
	Imm          int
	Name         string
	Bits         uint64
	Mask, Varies bool
}

// A Loop is a kernel, for another instruction set's generator.
type Loop struct {
	Name      string // of the portable function
	Signature string
	Place     string // the function's place in a simd.Kernels
	LaneSize  int
	Pass      bool
	Rows      map[string]types.Type
	// Nodes has each node after its arguments.
	Nodes      []*Node
	Stores     map[string]*Node
	Flag, Rare *Node
}

// Loops returns every kernel and pass, for vectors of 16 bytes.
func Loops(from *source.Source) []Loop {
	s := generator{from}
	var loops []Loop
	for _, f := range s.Kernels {
		name := f.Name.Name
		loops = append(loops, s.loopKernel(f, narrow).export("Lanewise."+strings.ToUpper(name[:1])+name[1:]))
	}
	for _, op := range s.Ops {
		loops = append(loops, s.passKernel(op, narrow).export("passes[bytecode."+op+"]"))
	}
	return loops
}

func (k *kernel) export(place string) Loop {
	l := Loop{
		Name: strings.TrimSuffix(k.name, narrow.name), Signature: k.signature, Place: place,
		LaneSize: k.laneSize, Pass: k.pass, Rows: k.rows, Stores: map[string]*Node{},
	}
	twins := map[*node]*Node{}
	for _, n := range schedule(k.roots()) {
		twin := &Node{Op: n.op, Imm: n.imm, Name: n.name, Bits: n.bits, Mask: n.mask, Varies: n.varies}
		for _, a := range n.args {
			twin.Args = append(twin.Args, twins[a])
		}
		twins[n], l.Nodes = twin, append(l.Nodes, twin)
	}
	for _, s := range k.stores {
		l.Stores[s.row] = twins[s.value]
	}
	l.Flag, l.Rare = twins[k.flag], twins[k.rare]
	return l
}
