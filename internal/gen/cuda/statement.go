package cuda

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"
)

// block returns the statements, indented.
func (w *writer) block(list []ast.Stmt) string {
	var text string
	for _, s := range list {
		for line := range strings.Lines(w.statement(s)) {
			text += "  " + line
		}
	}
	return text
}

func (w *writer) statement(s ast.Stmt) string {
	switch s := s.(type) {
	case *ast.ReturnStmt:
		if len(s.Results) == 1 {
			return "return " + w.expression(s.Results[0]) + ";\n"
		}
		return "return {" + w.list(s.Results) + "};\n"
	case *ast.BlockStmt:
		return "{\n" + w.block(s.List) + "}\n"
	case *ast.IfStmt:
		text := "if (" + w.bare(s.Cond) + ") " + w.statement(s.Body)
		if s.Else != nil {
			text = strings.TrimSuffix(text, "\n") + " else " + w.statement(s.Else)
		}
		return text
	case *ast.RangeStmt:
		counter, kind := "round", "int32"
		if s.Key != nil {
			counter, kind = types.ExprString(s.Key), typeName(w.Info.TypeOf(s.Key))
		}
		return fmt.Sprintf("UNROLL for (%s %s = 0; %[2]s < %d; %[2]s++) %[4]s", kind, counter, w.Whole(s.X), w.statement(s.Body))
	case *ast.IncDecStmt:
		return w.expression(s.X) + s.Tok.String() + ";\n"
	case *ast.AssignStmt:
		return w.assign(s)
	case *ast.DeclStmt:
		declaration := s.Decl.(*ast.GenDecl)
		if declaration.Tok == token.CONST {
			return "" // each use is written as a literal
		}
		name := declaration.Specs[0].(*ast.ValueSpec).Names[0]
		if array, ok := w.Info.TypeOf(name).(*types.Array); ok {
			return fmt.Sprintf("%s %s[%d] = {};\n", typeName(array.Elem()), name.Name, array.Len())
		}
	}
	w.Refuse(s, "statement")
	return ""
}

// assign goes through a tuple when there are several values, since Go reads them all first.
func (w *writer) assign(s *ast.AssignStmt) string {
	op := strings.TrimPrefix(s.Tok.String(), ":")
	target := func(e ast.Expr) string {
		if name, ok := e.(*ast.Ident); ok && w.Info.Defs[name] != nil {
			return typeName(w.Info.TypeOf(e)) + " " + name.Name
		}
		return w.expression(e)
	}
	if len(s.Lhs) == 1 {
		return fmt.Sprintf("%s %s %s;\n", target(s.Lhs[0]), op, w.bare(s.Rhs[0]))
	}
	w.tuples++
	values := w.list(s.Rhs)
	if len(s.Rhs) > 1 {
		values = "go::tuple(" + values + ")"
	}
	text := fmt.Sprintf("auto tuple%d = %s;\n", w.tuples, values)
	for i, left := range s.Lhs {
		if types.ExprString(left) != "_" {
			text += fmt.Sprintf("%s = tuple%d.v%d;\n", target(left), w.tuples, i)
		}
	}
	return text
}
