package cuda

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strconv"
	"strings"
)

func (w *writer) list(list []ast.Expr) string {
	texts := make([]string, len(list))
	for i, e := range list {
		texts[i] = w.bare(e)
	}
	return strings.Join(texts, ", ")
}

// expression brackets every operation, since C++ ranks them differently.
func (w *writer) expression(e ast.Expr) string {
	switch ast.Unparen(e).(type) {
	case *ast.BinaryExpr, *ast.UnaryExpr:
		return "(" + w.bare(e) + ")"
	}
	return w.bare(e)
}

func (w *writer) bare(e ast.Expr) string {
	if known := w.Info.Types[e]; known.Value != nil {
		return literal(known.Value, types.Default(known.Type))
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if w.Info.ObjectOf(e).Parent() == w.Scope {
			w.define(e.Name)
		}
		return e.Name
	case *ast.IndexExpr:
		return w.bare(e.X) + "[" + w.bare(e.Index) + "]"
	case *ast.UnaryExpr:
		return strings.Replace(e.Op.String(), "^", "~", 1) + w.expression(e.X)
	case *ast.BinaryExpr:
		if e.Op == token.SHR && w.Info.Types[e.Y].Value == nil {
			return "go::shiftRight(" + w.list([]ast.Expr{e.X, e.Y}) + ")"
		}
		if inner, ok := ast.Unparen(e.Y).(*ast.BinaryExpr); ok && e.Op == token.XOR && inner.Op == token.XOR && typeName(w.Info.TypeOf(e)) == "uint32" {
			return "go::xor3(" + w.list([]ast.Expr{e.X, inner.X, inner.Y}) + ")"
		}
		return w.expression(e.X) + " " + strings.Replace(e.Op.String(), "&^", "& ~", 1) + " " + w.expression(e.Y)
	case *ast.CallExpr:
		return w.callee(e.Fun) + "(" + w.list(e.Args) + ")"
	}
	w.Refuse(e, "expression")
	return ""
}

func (w *writer) callee(e ast.Expr) string {
	if w.Info.Types[e].IsType() {
		return typeName(w.Info.TypeOf(e))
	}
	if standard, ok := e.(*ast.SelectorExpr); ok {
		return "go::" + standard.Sel.Name
	}
	if types.ExprString(e) == "sqrt32" {
		return "go::sqrt32" // spares the GPU a float64 root
	}
	return w.bare(e)
}

func literal(v constant.Value, kind types.Type) string {
	switch name := typeName(kind); name {
	case "double":
		f, _ := constant.Float64Val(v)
		return strconv.FormatFloat(f, 'x', -1, 64)
	case "float":
		f, _ := constant.Float32Val(v)
		return strconv.FormatFloat(float64(f), 'x', -1, 32) + "f"
	case "uint32", "uint64":
		n, _ := constant.Uint64Val(constant.ToInt(v))
		return fmt.Sprintf("%#x%s", n, map[string]string{"uint32": "u", "uint64": "ull"}[name])
	default:
		return v.ExactString()
	}
}
