// Package source reads the portable Go that assembly and CUDA are made from.
package source

import (
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"path/filepath"
	"slices"
	"strings"
)

// Source is the type-checked Go that kernels are made from.
type Source struct {
	files     *token.FileSet
	Scope     *types.Scope // of package lane
	Info      *types.Info
	Tables    []*types.Initializer     // of package lane
	Functions map[string]*ast.FuncDecl // of package lane
	Kernels   []*ast.FuncDecl          // of simd/lane_*.go
	Ops       []string                 // the bytecode operations that lane defines
}

type importerFunc func(path string) (*types.Package, error)

func (f importerFunc) Import(path string) (*types.Package, error) { return f(path) }

// Load reads lane and bytecode/op.go from the folder internal, and lane_*.go from the folder simd.
func Load(internal, simd string) (*Source, error) {
	s := &Source{files: token.NewFileSet(), Functions: map[string]*ast.FuncDecl{}, Info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
	}}
	lane, functions, err := s.check(filepath.Join(internal, "lane/*.go"), importer.ForCompiler(s.files, "source", nil))
	if err != nil {
		return nil, err
	}
	s.Scope, s.Tables = lane.Scope(), slices.Clone(s.Info.InitOrder) // the next check overwrites it
	for _, f := range functions {
		s.Functions[f.Name.Name] = f
	}
	onlyLane := importerFunc(func(string) (*types.Package, error) { return lane, nil })
	if _, s.Kernels, err = s.check(filepath.Join(simd, "lane_*.go"), onlyLane); err != nil {
		return nil, err
	}
	bytecode, _, err := s.check(filepath.Join(internal, "bytecode/op.go"), onlyLane)
	if err != nil {
		return nil, err
	}
	for _, name := range bytecode.Scope().Names() {
		if op, ok := bytecode.Scope().Lookup(name).(*types.Const); ok && op.Pos() >= bytecode.Scope().Lookup("Copy").Pos() {
			s.Ops = append(s.Ops, name)
		}
	}
	return s, nil
}

func (s *Source) check(pattern string, imports types.Importer) (*types.Package, []*ast.FuncDecl, error) {
	paths, err := filepath.Glob(pattern)
	if err != nil {
		return nil, nil, err
	}
	var files []*ast.File
	var functions []*ast.FuncDecl
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(s.files, path, nil, parser.ParseComments)
		if err != nil {
			return nil, nil, err
		}
		files = append(files, file)
		for _, d := range file.Decls {
			if f, ok := d.(*ast.FuncDecl); ok {
				functions = append(functions, f)
			}
		}
	}
	checked, err := (&types.Config{Importer: imports}).Check(pattern, s.files, files, s.Info)
	return checked, functions, err
}

// Lane returns a function of package lane, or nil.
func (s *Source) Lane(name string) *ast.FuncDecl {
	return s.Functions[strings.TrimPrefix(name, "lane.")]
}

// Signature returns f's type.
func (s *Source) Signature(f *ast.FuncDecl) *types.Signature {
	return s.Info.Defs[f.Name].Type().(*types.Signature)
}

// Whole returns the value of a constant expression.
func (s *Source) Whole(e ast.Expr) int {
	v := s.Info.Types[e].Value
	if v == nil {
		s.Refuse(e, "not a constant")
	}
	n, _ := constant.Int64Val(v)
	return int(n)
}

// Refuse ends the program, naming what it cannot translate.
func (s *Source) Refuse(n ast.Node, what string) {
	log.Fatalf("%s: cannot translate: %s", s.files.Position(n.Pos()), what)
}

// IsRare reports whether f is marked as a slow path.
func IsRare(f *ast.FuncDecl) bool {
	return f.Doc != nil && slices.ContainsFunc(f.Doc.List, func(c *ast.Comment) bool { return c.Text == "//esgpu:rare" })
}
