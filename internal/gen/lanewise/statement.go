package lanewise

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"github.com/esgpu/esgpu/internal/gen/source"
)

// A translator executes Go on nodes instead of numbers. It inlines calls, unrolls
// loops, and takes both sides of every branch.
type translator struct {
	*graph
	*source.Source
	// path is the condition of the code being translated, and rare the
	// condition under which a lane calls a slow path.
	path, rare *node
}

// variables gives each variable's value. A row stands for its element in this lane.
type variables map[types.Object]*node

// block returns the values that the statements return, if they do.
func (t *translator) block(list []ast.Stmt, vars variables) []*node {
	for i, s := range list {
		switch s := s.(type) {
		case *ast.ReturnStmt:
			return t.values(s.Results, vars)
		case *ast.IfStmt:
			if returns(s) {
				return t.branch(s, list[i+1:], vars)
			}
			t.branch(s, nil, vars)
		case *ast.AssignStmt:
			t.assign(s, vars)
		case *ast.IncDecStmt:
			one := t.literal(constant.MakeInt64(1), t.Info.TypeOf(s.X))
			op := map[token.Token]token.Token{token.INC: token.ADD, token.DEC: token.SUB}[s.Tok]
			vars[t.variable(s.X)] = t.binary(op, s.X, t.value(s.X, vars), one)
		case *ast.RangeStmt:
			for range t.Whole(s.X) {
				t.block(s.Body.List, vars)
			}
		case *ast.DeclStmt:
			if s.Decl.(*ast.GenDecl).Tok != token.CONST {
				t.Refuse(s, "a variable needs a value")
			}
		default:
			t.Refuse(s, "statement")
		}
	}
	return nil
}

// branch runs each side of s, followed by rest, and merges the outcomes.
func (t *translator) branch(s *ast.IfStmt, rest []ast.Stmt, vars variables) []*node {
	if s.Init != nil {
		t.Refuse(s, "if with a statement")
	}
	var otherwise []ast.Stmt
	switch e := s.Else.(type) {
	case *ast.BlockStmt:
		otherwise = e.List
	case *ast.IfStmt:
		otherwise = []ast.Stmt{e}
	}
	condition, path := t.value(s.Cond, vars), t.path
	yesVars, noVars := maps.Clone(vars), maps.Clone(vars)
	t.path = t.and(path, condition)
	yes := t.block(slices.Concat(s.Body.List, rest), yesVars)
	t.path = t.and(path, t.not(condition))
	no := t.block(slices.Concat(otherwise, rest), noVars)
	t.path = path

	if yes == nil {
		// Sorted, so that the output is the same every time.
		for _, v := range slices.SortedFunc(maps.Keys(vars), func(a, b types.Object) int { return int(a.Pos() - b.Pos()) }) {
			vars[v] = t.choose(condition, yesVars[v], noVars[v])
		}
	}
	for i := range yes {
		yes[i] = t.choose(condition, yes[i], no[i])
	}
	return yes
}

func returns(s ast.Stmt) bool {
	for n := range ast.Preorder(s) {
		if _, ok := n.(*ast.ReturnStmt); ok {
			return true
		}
	}
	return false
}

func (t *translator) assign(s *ast.AssignStmt, vars variables) {
	values := t.values(s.Rhs, vars)
	if s.Tok != token.ASSIGN && s.Tok != token.DEFINE {
		t.checkUnfused(s.Rhs[0])
		values[0] = t.binary(s.Tok-token.ADD_ASSIGN+token.ADD, s.Lhs[0], t.value(s.Lhs[0], vars), values[0])
	}
	for i, left := range s.Lhs {
		if v := t.variable(left); v != nil {
			vars[v] = values[i]
		}
	}
}

func (t *translator) variable(e ast.Expr) types.Object {
	if index, ok := e.(*ast.IndexExpr); ok {
		if _, plain := index.Index.(*ast.Ident); !plain {
			t.Refuse(e, "a row's index must be the loop's")
		}
		e = index.X
	}
	return t.Info.ObjectOf(e.(*ast.Ident))
}

// inline returns the results of a function of package lane.
func (t *translator) inline(f *ast.FuncDecl, args []*node) []*node {
	signature := t.Signature(f)
	if source.IsRare(f) {
		t.rare = t.or(t.rare, t.path)
		return make([]*node, signature.Results().Len())
	}
	vars := variables{}
	for i, a := range args {
		vars[signature.Params().At(i)] = a
	}
	return t.block(f.Body.List, vars)
}
