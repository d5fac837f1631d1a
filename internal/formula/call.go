package formula

import (
	"slices"

	"github.com/esgpu/esgpu/internal/bytecode"
)

var operators = map[string]bytecode.Op{
	"+": bytecode.Add, "-": bytecode.Sub, "*": bytecode.Mul, "/": bytecode.Div,
	"<": bytecode.Less, "<=": bytecode.LessEqual, "==": bytecode.Equal, "!=": bytecode.NotEqual,
}

var functions = map[string]bytecode.Op{
	"abs": bytecode.Abs, "sign": bytecode.Sign, "sqrt": bytecode.Sqrt,
	"floor": bytecode.Floor, "ceil": bytecode.Ceil, "round": bytecode.Round, "mod": bytecode.Mod,
	"exp": bytecode.Exp, "pow": bytecode.Pow,
	"log": bytecode.Log, "ln": bytecode.Log, "log2": bytecode.Log2, "log10": bytecode.Log10,
	"sin": bytecode.Sin, "cos": bytecode.Cos, "tan": bytecode.Tan,
	"sinpi": bytecode.SinPi, "cospi": bytecode.CosPi,
	"asin": bytecode.Asin, "acos": bytecode.Acos, "atan": bytecode.Atan,
	"sinh": bytecode.Sinh, "cosh": bytecode.Cosh, "tanh": bytecode.Tanh,
	"sum": bytecode.Add, "prod": bytecode.Mul, "min": bytecode.Min, "max": bytecode.Max,
	"if": bytecode.Select, "rand": bytecode.Uniform, "randn": bytecode.Normal,
}

func (r *resolver) call(e *expr) *node {
	op, ok := functions[e.text]
	if !ok {
		return r.expand(e)
	}
	switch op {
	case bytecode.Add, bytecode.Mul:
		return r.reduction(op, e)
	case bytecode.Min, bytecode.Max:
		return r.extreme(op, e)
	case bytecode.Sin, bytecode.Cos, bytecode.SinPi, bytecode.CosPi:
		return r.wave(op, e)
	case bytecode.Uniform, bytecode.Normal:
		requireArguments(e, 0)
		return r.pin(r.unique(shape{kind: noiseNode, op: op}, e.pos))
	default:
	}
	requireArguments(e, bytecode.Functions[op].Arity)
	if op == bytecode.Select {
		return r.choose(r.value(e.args[0]),
			func() *node { return r.value(e.args[1]) },
			func() *node { return r.value(e.args[2]) })
	}
	args := r.values(e.args)
	if op == bytecode.Pow {
		return r.power(args[0], args[1])
	}
	return r.apply(op, args...)
}

func requireArguments(e *expr, want int) {
	if len(e.args) == want {
		return
	}
	if want == 1 {
		fail(e.pos, "%s takes 1 argument, not %d", e.text, len(e.args))
	}
	fail(e.pos, "%s takes %d arguments, not %d", e.text, want, len(e.args))
}

// expand resolves a named function's body in the scope of its definition,
// which does not hold the function itself, so there is no recursion.
func (r *resolver) expand(e *expr) *node {
	b := r.scope.find(e.text)
	switch own := b != nil && b.function != nil; {
	case !own && specials()[e.text] != nil:
		return r.special(e)
	case !own && r.pieces && e.text == "size":
		return r.size(e)
	case !own && r.pieces && e.text == "all":
		fail(e.pos, "all can only be a whole constraint, or a part of one that is joined by and")
	case b == nil && !r.reserved(e.text):
		r.unknown(e)
	}
	if b == nil || b.function == nil {
		fail(e.pos, "%s is not a function; write * to multiply, or [ ] to index", e.text)
	}
	parameters := b.function.target.args
	requireArguments(e, len(parameters))
	args, caller := r.values(e.args), r.scope
	r.scope = b.outer
	for i, p := range parameters {
		r.scope = &binding{name: p.text, value: args[i], outer: r.scope}
	}
	n := r.value(b.function.value)
	r.scope = caller
	return n
}

// wave takes a factor pi out of an angle: the rest then reduces exactly.
func (r *resolver) wave(op bytecode.Op, e *expr) *node {
	requireArguments(e, 1)
	angle := e.args[0]
	if op == bytecode.Sin || op == bytecode.Cos {
		rest := withoutPi(angle)
		if rest == nil {
			return r.apply(op, r.value(angle))
		}
		angle, op = rest, functions[e.text+"pi"]
	}
	n := r.value(angle)
	if n.is(bytecode.Mul) {
		return r.apply(op, n.args[0], n.args[1])
	}
	return r.apply(op, n, r.number(1))
}

// withoutPi returns e less its first factor pi, or nil if it has none.
func withoutPi(e *expr) *expr {
	if isPi(e) {
		return &expr{kind: numberExpr, value: 1, pos: e.pos}
	}
	if e.kind != operatorExpr {
		return nil
	}
	var factors []*expr
	switch {
	case e.text == "*":
		factors = e.args
	case e.text == "/", e.text == "-" && len(e.args) == 1:
		factors = e.args[:1]
	}
	for i, factor := range factors {
		if len(factors) == 2 && isPi(factor) {
			return factors[1-i]
		}
		if rest := withoutPi(factor); rest != nil {
			changed := *e
			changed.args = slices.Clone(e.args)
			changed.args[i] = rest
			return &changed
		}
	}
	return nil
}

func isPi(e *expr) bool { return e.kind == nameExpr && e.text == "pi" }
