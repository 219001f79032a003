package stubs

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A solution is one exercise's, with its types as far as they are needed.
type solution struct {
	name    string
	fset    *token.FileSet
	files   []*ast.File
	sources map[string][]byte // of all the solutions and the given code, by path
	module  string

	checked  *types.Package
	info     *types.Info
	standard fs.FS // the standard library's source, once it has been needed
	imported map[string]*types.Package
	inferred map[string]string // the import paths of types that the source does not spell, by name
}

func readSolution(name, module string, sources map[string][]byte) (s *solution, err error) {
	s = &solution{name: name, fset: token.NewFileSet(), sources: sources, module: module, inferred: map[string]string{}}
	if s.files, err = s.parse("solutions/" + name); err != nil {
		return nil, fmt.Errorf("%w; mend the solution so that it compiles", err)
	} else if s.files == nil {
		return nil, fmt.Errorf("the exercise %s has no solution; write solutions/%[1]s/%[1]s.go", name)
	}
	s.check()
	return s, nil
}

func (s *solution) parse(dir string) (files []*ast.File, _ error) {
	for _, name := range slices.Sorted(maps.Keys(s.sources)) {
		if path.Dir(name) == dir && inspect.IsSource(path.Base(name), s.sources[name]) {
			file, err := parser.ParseFile(s.fset, name, s.sources[name], parser.ParseComments|parser.SkipObjectResolution)
			if err != nil {
				return nil, err
			}
			files = append(files, file)
		}
	}
	return files, nil
}

func (s *solution) text(from, to token.Pos) string {
	file := s.fset.File(from)
	return string(s.sources[file.Name()][file.Offset(from):file.Offset(to)])
}

// check passes over every error, which verify will show.
func (s *solution) check() {
	s.info = &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	s.imported = map[string]*types.Package{}
	s.checked, _ = (&types.Config{Importer: s, Error: func(error) {}}).Check(s.module+"/exercises/"+s.name, s.fset, s.files, s.info)
}

// Import is for package types.
func (s *solution) Import(imported string) (*types.Package, error) {
	if _, seen := s.imported[imported]; !seen {
		var files []*ast.File
		if dir, ours := strings.CutPrefix(imported, s.module+"/exercises/"); ours {
			if files, _ = s.parse("solutions/" + dir); files == nil {
				files, _ = s.parse("exercises/" + dir)
			}
		} else if s.standard != nil {
			for _, file := range inspect.ReadDir(s.standard, imported) {
				syntax, _ := parser.ParseFile(s.fset, file.Name, file.Source, parser.SkipObjectResolution)
				files = append(files, syntax)
			}
		}
		if s.imported[imported] = nil; files != nil {
			s.imported[imported], _ = (&types.Config{Importer: s, IgnoreFuncBodies: true, Error: func(error) {}}).Check(imported, s.fset, files, nil)
		}
	}
	if s.imported[imported] == nil {
		return nil, fs.ErrNotExist
	}
	return s.imported[imported], nil
}

// typeOf returns a variable's type, or nil. Reading the standard library takes a second, so that is tried last.
func (s *solution) typeOf(name *ast.Ident) types.Type {
	if object := s.info.Defs[name]; object != nil && !strings.Contains(object.Type().String()+object.Type().Underlying().String(), "invalid type") {
		return object.Type()
	}
	if s.standard != nil {
		return nil
	}
	tools, err := toolchain.Find(context.Background(), "")
	if err != nil {
		return nil
	}
	s.standard = tools.Source()
	s.check()
	return s.typeOf(name)
}

// spell writes a type as the stub can.
func (s *solution) spell(t types.Type) string {
	return types.TypeString(t, func(p *types.Package) string {
		if p.Path() == s.checked.Path() {
			return ""
		}
		s.inferred[p.Name()] = p.Path()
		return p.Name()
	})
}
