package neon

import (
	"fmt"

	"github.com/esgpu/esgpu/internal/gen/lanewise"
)

// A value is the result of one instruction, or a leaf.
type value struct {
	instruction
	args   [3]*value
	shift  int
	leaf   *lanewise.Node
	varies bool
}

// A lowering is a loop's nodes as NEON instructions. Equal values are made once.
type lowering struct {
	lanewise.Loop
	of    map[*lanewise.Node]*value
	known map[value]*value
}

func lower(loop lanewise.Loop) (*lowering, error) {
	l := &lowering{loop, map[*lanewise.Node]*value{}, map[value]*value{}}
	for _, n := range l.Nodes {
		var args [3]*value
		for i, a := range n.Args[:min(len(n.Args), len(args))] {
			args[i] = l.of[a]
		}
		if l.of[n] = l.node(n, args[0], args[1], args[2]); l.of[n] == nil {
			return nil, fmt.Errorf("%s has no translation", n.Op)
		}
	}
	return l, nil
}

func (l *lowering) intern(v value) *value {
	for _, a := range v.args {
		v.varies = v.varies || a != nil && a.varies
	}
	if l.known[v] == nil {
		l.known[v] = &v
	}
	return l.known[v]
}

func (l *lowering) op(i instruction, args ...*value) *value {
	v := value{instruction: i}
	copy(v.args[:], args)
	return l.intern(v)
}

// node returns what gives the same bits as n, or nil.
func (l *lowering) node(n *lanewise.Node, a, b, c *value) *value {
	float, integer := sized(l.LaneSize, "PS", "PD"), sized(l.LaneSize, "D", "Q")
	if i, ok := map[string]instruction{
		"VADD" + float: fadd, "VSUB" + float: fsub, "VMUL" + float: fmul, "VDIV" + float: fdiv, "VSQRT" + float: fsqrt,
		"VPADD" + integer: add, "VPSUB" + integer: sub, "VPCMPEQ" + integer: cmeq, "VCVTDQ2PS": scvtf,
		"VANDPS": and, "VANDPD": and, "VORPS": orr, "VORPD": orr, "VXORPS": eor, "VXORPD": eor,
	}[n.Op]; ok {
		return l.op(i, a, b)
	}
	switch n.Op {
	case lanewise.Constant, lanewise.Scalar, lanewise.Row:
		return l.intern(value{leaf: n, varies: n.Varies})
	case lanewise.FMA:
		return l.op(fmla, c, a, b)
	case "VANDN" + float:
		return l.op(bic, b, a)
	case "VCMP" + float:
		return l.compare(n.Imm, a, b)
	case "VBLENDV" + float:
		if n.Args[0].Mask { // x86 looks only at the top bit
			return l.op(bsl, a, c, b)
		}
	// These give b for equal zeros and for any NaN, which fmin and fminnm do not.
	case "VMIN" + float:
		return l.op(bsl, l.op(fcmgt, b, a), a, b)
	case "VMAX" + float:
		return l.op(bsl, l.op(fcmgt, a, b), a, b)
	case "VROUND" + float:
		if i, ok := map[int]instruction{1: frintm, 2: frintp}[n.Imm&7]; ok {
			return l.op(i, a)
		}
	case "VPSLL" + integer:
		return l.shifted(shl, a, n.Imm)
	case "VPSRL" + integer:
		return l.shifted(ushr, a, n.Imm)
	case "VPMULLD":
		return l.op(uzp1, l.op(umull, a, b), l.op(umull2, a, b))
	case lanewise.MultiplyHigh:
		return l.op(uzp2, l.op(umull, a, b), l.op(umull2, a, b))
	}
	return nil
}

func (l *lowering) shifted(i instruction, a *value, by int) *value {
	if by < 1 || by >= 8*l.LaneSize {
		return nil
	}
	return l.intern(value{instruction: i, args: [3]*value{a}, shift: by})
}

func (l *lowering) compare(predicate int, a, b *value) *value {
	switch predicate {
	case lanewise.Equal:
		return l.op(fcmeq, a, b)
	case lanewise.NotEqual:
		return l.op(mvn, l.op(fcmeq, a, b))
	case lanewise.Unordered:
		return l.op(mvn, l.op(and, l.op(fcmeq, a, a), l.op(fcmeq, b, b)))
	case lanewise.Less:
		return l.op(fcmgt, b, a)
	case lanewise.LessEqual:
		return l.op(fcmge, b, a)
	case lanewise.Greater:
		return l.op(fcmgt, a, b)
	case lanewise.GreaterEqual:
		return l.op(fcmge, a, b)
	}
	return nil
}
