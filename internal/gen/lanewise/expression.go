package lanewise

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math"
)

func (t *translator) values(list []ast.Expr, vars variables) []*node {
	var values []*node
	for _, e := range list {
		if call, ok := e.(*ast.CallExpr); ok && t.Info.Types[e].Value == nil {
			values = append(values, t.call(call, vars)...)
		} else {
			values = append(values, t.value(e, vars))
		}
	}
	return values
}

func (t *translator) value(e ast.Expr, vars variables) *node {
	if known := t.Info.Types[e]; known.Value != nil {
		return t.literal(known.Value, known.Type)
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident, *ast.IndexExpr:
		return vars[t.variable(e)]
	case *ast.CallExpr:
		return t.call(e, vars)[0]
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return t.not(t.value(e.X, vars))
		}
		if e.Op == token.SUB && is(t.Info.TypeOf(e), types.IsFloat) {
			return t.xor(t.value(e.X, vars), t.constant(1<<(8*t.laneSize-1)))
		}
	case *ast.BinaryExpr:
		if (e.Op == token.SHL || e.Op == token.SHR) && is(t.Info.TypeOf(e), types.IsUnsigned) {
			op := map[token.Token]string{token.SHL: "VPSLL", token.SHR: "VPSRL"}[e.Op]
			return t.opImm(t.integer(op), t.Whole(e.Y), t.value(e.X, vars))
		}
		t.checkUnfused(e.X)
		t.checkUnfused(e.Y)
		return t.binary(e.Op, e.X, t.value(e.X, vars), t.value(e.Y, vars))
	}
	t.Refuse(e, "expression")
	return nil
}

// checkUnfused refuses a bare product as an operand: Go may fuse it with a sum.
func (t *translator) checkUnfused(e ast.Expr) {
	if product, ok := ast.Unparen(e).(*ast.BinaryExpr); ok && product.Op == token.MUL && t.Info.Types[e].Value == nil {
		t.Refuse(e, "a product needs a conversion around it")
	}
}

func (t *translator) literal(v constant.Value, kind types.Type) *node {
	if !is(kind, types.IsFloat) {
		bits, exact := constant.Uint64Val(constant.ToInt(v))
		if !exact {
			signed, _ := constant.Int64Val(v)
			bits = uint64(signed)
		}
		return t.constant(bits)
	}
	if t.laneSize == 4 {
		f, _ := constant.Float32Val(v)
		return t.constant(uint64(math.Float32bits(f)))
	}
	f, _ := constant.Float64Val(v)
	return t.constant(math.Float64bits(f))
}

var (
	floatOps   = map[token.Token]string{token.ADD: "VADD", token.SUB: "VSUB", token.MUL: "VMUL", token.QUO: "VDIV"}
	predicates = map[token.Token]int{
		token.EQL: equal, token.NEQ: notEqual,
		token.LSS: less, token.LEQ: lessEqual, token.GTR: greater, token.GEQ: greaterEqual,
	}
)

// binary returns a op b, where left is the expression that gave a.
func (t *translator) binary(op token.Token, left ast.Expr, a, b *node) *node {
	if is(t.Info.TypeOf(left), types.IsFloat) {
		if predicate, ok := predicates[op]; ok {
			return t.compare(predicate, a, b)
		}
		return t.op(t.float(floatOps[op]), a, b)
	}
	switch op {
	case token.LAND:
		return t.and(a, b)
	case token.LOR:
		return t.or(a, b)
	case token.NEQ:
		return t.differ(a, b)
	case token.ADD:
		return t.op(t.integer("VPADD"), a, b)
	case token.SUB:
		return t.op(t.integer("VPSUB"), a, b)
	case token.AND:
		return t.op(t.float("VAND"), a, b)
	case token.AND_NOT:
		return t.op(t.float("VANDN"), b, a)
	case token.OR:
		return t.op(t.float("VOR"), a, b)
	case token.XOR:
		return t.xor(a, b)
	}
	t.Refuse(left, "operator "+op.String())
	return nil
}

func (t *translator) call(e *ast.CallExpr, vars variables) []*node {
	args := t.values(e.Args, vars)
	if t.Info.Types[e.Fun].IsType() {
		return []*node{t.convert(e, args[0])}
	}
	name := types.ExprString(e.Fun)
	if results := t.intrinsic(name, args); results != nil {
		return results
	}
	f := t.Lane(name)
	if f == nil {
		t.Refuse(e, "call")
	}
	return t.inline(f, args)
}

func (t *translator) convert(e *ast.CallExpr, a *node) *node {
	from, to := t.Info.TypeOf(e.Args[0]), t.Info.TypeOf(e)
	switch {
	case from == types.Typ[types.Int32] && to == types.Typ[types.Float32]:
		return t.op("VCVTDQ2PS", a)
	case is(from, types.IsFloat) != is(to, types.IsFloat) || size(to) != t.laneSize:
	case size(from) == size(to) || a.op == rowLeaf: // a narrow row is widened as it is loaded
		return a
	}
	t.Refuse(e, "conversion")
	return nil
}

// intrinsic returns the results of a function that is an instruction or two, or else nil.
func (t *translator) intrinsic(name string, args []*node) []*node {
	const down, up = 9, 10 // rounding modes, without the inexact exception
	round := t.float(t.pick("VROUND", "VRNDSCALE"))
	switch name {
	case "math.Float64bits", "math.Float64frombits", "math.Float32bits", "math.Float32frombits":
		return args
	case "math.FMA":
		return []*node{t.op(fma, args...)}
	case "math.Sqrt", "sqrt32":
		return []*node{t.op(t.float("VSQRT"), args...)}
	case "math.Floor":
		return []*node{t.opImm(round, down, args...)}
	case "math.Ceil":
		return []*node{t.opImm(round, up, args...)}
	case "math.IsNaN":
		return []*node{t.compare(unordered, args[0], args[0])}
	case "math.NaN":
		return []*node{t.constant(math.Float64bits(math.NaN()))}
	case "math.Inf":
		return []*node{t.constant(math.Float64bits(math.Inf(int(args[0].bits))))}
	case "bits.Mul32":
		return []*node{t.multiplyHigh(args[0], args[1]), t.multiplyLow(args[0], args[1])}
	case "scale":
		if t.avx512 {
			return []*node{t.op("VSCALEFPD", args...)}
		}
	}
	return nil
}

func is(kind types.Type, info types.BasicInfo) bool { return kind.(*types.Basic).Info()&info != 0 }

func size(kind types.Type) int { return int(types.SizesFor("gc", "amd64").Sizeof(kind)) }
