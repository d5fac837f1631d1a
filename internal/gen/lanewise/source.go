package lanewise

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

// source is the type-checked Go that kernels are made from.
type source struct {
	files     *token.FileSet
	info      *types.Info
	functions map[string]*ast.FuncDecl // of package lane
	kernels   []*ast.FuncDecl          // of simd/lanewise.go
	ops       []string                 // the bytecode operations that lane defines
}

type importerFunc func(path string) (*types.Package, error)

func (f importerFunc) Import(path string) (*types.Package, error) { return f(path) }

// load reads simd/lanewise.go and, from beside dir, lane and bytecode/op.go.
func load(dir string) (*source, error) {
	s := &source{files: token.NewFileSet(), functions: map[string]*ast.FuncDecl{}, info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
	}}
	lane, functions, err := s.check(filepath.Join(dir, "../lane/*.go"), importer.ForCompiler(s.files, "source", nil))
	if err != nil {
		return nil, err
	}
	for _, f := range functions {
		s.functions[f.Name.Name] = f
	}
	onlyLane := importerFunc(func(string) (*types.Package, error) { return lane, nil })
	if _, s.kernels, err = s.check(filepath.Join(dir, "lanewise.go"), onlyLane); err != nil {
		return nil, err
	}
	bytecode, _, err := s.check(filepath.Join(dir, "../bytecode/op.go"), onlyLane)
	if err != nil {
		return nil, err
	}
	for _, name := range bytecode.Scope().Names() {
		if op, ok := bytecode.Scope().Lookup(name).(*types.Const); ok && op.Pos() >= bytecode.Scope().Lookup("Copy").Pos() {
			s.ops = append(s.ops, name)
		}
	}
	return s, nil
}

func (s *source) check(pattern string, imports types.Importer) (*types.Package, []*ast.FuncDecl, error) {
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
	checked, err := (&types.Config{Importer: imports}).Check(pattern, s.files, files, s.info)
	return checked, functions, err
}

func (s *source) lane(name string) *ast.FuncDecl {
	return s.functions[strings.TrimPrefix(name, "lane.")]
}

func (s *source) signature(f *ast.FuncDecl) *types.Signature {
	return s.info.Defs[f.Name].Type().(*types.Signature)
}

func (s *source) whole(e ast.Expr) int {
	v := s.info.Types[e].Value
	if v == nil {
		s.refuse(e, "not a constant")
	}
	n, _ := constant.Int64Val(v)
	return int(n)
}

func (s *source) refuse(n ast.Node, what string) {
	log.Fatalf("%s: cannot translate: %s", s.files.Position(n.Pos()), what)
}

func isRare(f *ast.FuncDecl) bool {
	return f.Doc != nil && slices.ContainsFunc(f.Doc.List, func(c *ast.Comment) bool { return c.Text == "//esgpu:rare" })
}
