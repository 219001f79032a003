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

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/run/toolchain"
	"example.com/huffgrade/grader/internal/srcedit"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/typecheck"
)

// A solution is the parsed and type-checked reference solution of one exercise.
type solution struct {
	exercise string
	module   string            // the course's module path
	sources  map[string][]byte // the files of all the solutions and of the given code, by path

	fset    *token.FileSet
	files   []*ast.File
	editors map[*token.File]*srcedit.Editor // for reading the text of each of files

	pkg  *types.Package
	info *types.Info
	// stdlib is the source of the standard library. It is nil until [solution.typeOf] needs it,
	// and until then nothing from the standard library has a type.
	stdlib fs.FS
}

// loadSolution parses and type-checks the solution of an exercise. sources holds the files of all
// the solutions and of the given code, by path. It returns an error if the solution is missing or
// has a syntax error.
func loadSolution(exercise, module string, sources map[string][]byte) (*solution, error) {
	s := &solution{
		exercise: exercise,
		module:   module,
		sources:  sources,
		fset:     token.NewFileSet(),
		editors:  map[*token.File]*srcedit.Editor{},
	}
	dir := layout.SolutionDir(exercise)
	files, err := s.parseDir(dir)
	if err != nil {
		return nil, fmt.Errorf("%w; fix the solution so that it compiles", err)
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("the exercise %s has no solution; write %s/%s.go", exercise, dir, exercise)
	}
	s.files = files
	for _, syntax := range files {
		file := s.fset.File(syntax.FileStart)
		s.editors[file] = srcedit.New(s.fset, syntax, sources[file.Name()])
	}
	s.checkTypes()
	return s, nil
}

// parseDir parses the package in a folder of the course, and returns its files in order of name.
// It returns no files if the folder has no Go source.
func (s *solution) parseDir(dir string) ([]*ast.File, error) {
	var files []*ast.File
	for _, name := range slices.Sorted(maps.Keys(s.sources)) {
		if path.Dir(name) != dir || !inspect.IsSource(path.Base(name), s.sources[name]) {
			continue
		}
		file, err := parser.ParseFile(s.fset, name, s.sources[name], parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

// text returns the solution's source from one position up to another in the same file.
func (s *solution) text(from, to token.Pos) string {
	return s.editors[s.fset.File(from)].Text(from, to)
}

// errorAt returns a formatted error that starts with the file, line and column of pos.
func (s *solution) errorAt(pos token.Pos, format string, args ...any) error {
	return fmt.Errorf("%s: %s", s.fset.Position(pos), fmt.Sprintf(format, args...))
}

// checkTypes type-checks the solution, and sets s.pkg and s.info. It ignores type errors, which
// "grader verify" reports.
func (s *solution) checkTypes() {
	importPath := layout.ImportRoot(s.module) + "/" + s.exercise
	s.pkg, s.info = typecheck.New(s.loadImport).Check(importPath, typecheck.Source{Fset: s.fset, Files: s.files})
}

// loadImport is the [typecheck.Loader] for the solution's imports. For an exercise it returns the
// exercise's solution, and for given code it returns that code. For any other import path it looks
// in s.stdlib, if that is set.
func (s *solution) loadImport(importPath string) typecheck.Source {
	source := typecheck.Source{Fset: s.fset}
	if pkg, inCourse := strings.CutPrefix(importPath, layout.ImportRoot(s.module)+"/"); inCourse {
		source.Files, _ = s.parseDir(layout.SolutionDir(pkg))
		if len(source.Files) == 0 {
			source.Files, _ = s.parseDir(layout.Dir(pkg))
		}
		return source
	}
	if s.stdlib != nil {
		for _, file := range inspect.ReadDir(s.stdlib, importPath) {
			syntax, _ := parser.ParseFile(s.fset, file.Name, file.Source, parser.SkipObjectResolution)
			source.Files = append(source.Files, syntax)
		}
	}
	return source
}

// typeOf returns the type of the variable that name declares, or nil if the type cannot be worked
// out. Reading the standard library takes a second, so typeOf does so only when the type is unknown
// without it. The solution is then type-checked again.
func (s *solution) typeOf(name *ast.Ident) types.Type {
	if t := validType(s.info.Defs[name]); t != nil || s.stdlib != nil {
		return t
	}
	tools, err := toolchain.Find(context.Background(), "")
	if err != nil {
		return nil
	}
	s.stdlib = tools.StdSource()
	s.checkTypes()
	return validType(s.info.Defs[name])
}

// validType returns the type of object. It returns nil if object is nil, or if the type is built
// from a type that the type checker could not resolve.
func validType(object types.Object) types.Type {
	if object == nil {
		return nil
	}
	t := object.Type()
	invalid := types.Typ[types.Invalid].String()
	if strings.Contains(t.String(), invalid) || strings.Contains(t.Underlying().String(), invalid) {
		return nil
	}
	return t
}
