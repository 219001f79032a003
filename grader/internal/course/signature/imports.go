package signature

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"

	"example.com/huffgrade/grader/internal/typecheck"
)

// standardDeclarations holds, by import path, the few declarations
// of the standard library whose real types matter to cases.
var standardDeclarations = map[string]string{
	"errors": "func New(string) error",
	"fmt":    "func Errorf(string, ...any) error",
	"time": `type (Duration int64; Month int; Weekday int)
const (Nanosecond, Microsecond, Millisecond, Second, Minute, Hour Duration = 1, 1e3, 1e6, 1e9, 60e9, 3600e9)
const (January Month = 1 + iota; February; March; April; May; June
	July; August; September; October; November; December)
const (Sunday Weekday = iota; Monday; Tuesday; Wednesday; Thursday; Friday; Saturday)`,
}

// A sourceLoader supplies the type checker with the source of packages. The course's own packages
// have their real source. Reading the standard library would take a second, so every other package
// gets a placeholder, which declares each name that the course uses from it as an empty struct type.
type sourceLoader struct {
	api  *API
	fset *token.FileSet

	// usedNames holds the names that the course's declarations select from each import
	// path, with the largest number of type arguments that each name is given.
	usedNames map[string]map[string]int
}

// newSourceLoader returns a loader for the packages of api, which were parsed with fset.
func newSourceLoader(api *API, fset *token.FileSet) *sourceLoader {
	l := &sourceLoader{api: api, fset: fset, usedNames: map[string]map[string]int{}}
	for _, pkg := range api.Packages {
		for _, file := range pkg.files {
			l.recordUsedNames(file)
		}
		if pkg.Drivers != nil {
			l.recordUsedNames(pkg.Drivers.files[0])
		}
	}
	return l
}

// recordUsedNames adds to l.usedNames each imported name that file uses outside function bodies.
func (l *sourceLoader) recordUsedNames(file *ast.File) {
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.BlockStmt:
			return false
		case *ast.SelectorExpr:
			l.recordUse(file, node, 0)
		case *ast.IndexExpr:
			l.recordUse(file, node.X, 1)
		case *ast.IndexListExpr:
			l.recordUse(file, node.X, len(node.Indices))
		}
		return true
	})
}

// recordUse adds expr, which is given typeArgs type arguments, to l.usedNames.
// It does nothing unless expr has the form pkg.Name and file imports pkg.
func (l *sourceLoader) recordUse(file *ast.File, expr ast.Expr, typeArgs int) {
	selector, ok := expr.(*ast.SelectorExpr)
	if !ok {
		return
	}
	qualifier := types.ExprString(selector.X)
	for _, spec := range file.Imports {
		if ImportName(spec) != qualifier {
			continue
		}
		importPath := ImportPath(spec)
		if l.usedNames[importPath] == nil {
			l.usedNames[importPath] = map[string]int{}
		}
		names := l.usedNames[importPath]
		names[selector.Sel.Name] = max(names[selector.Sel.Name], typeArgs)
	}
}

// load is a [typecheck.Loader]. It returns the source of the course's package or
// file of drivers with this import path, and a placeholder for any other path.
func (l *sourceLoader) load(importPath string) typecheck.Source {
	if dir, inCourse := l.api.dirOf(importPath); inCourse {
		if pkg := l.api.Packages[dir]; pkg != nil {
			return typecheck.Source{Fset: l.fset, Files: pkg.files}
		}
		if exercise := l.api.Packages[strings.TrimSuffix(dir, "_test")]; exercise != nil && exercise.Drivers != nil {
			return typecheck.Source{Fset: l.fset, Files: exercise.Drivers.files}
		}
	}
	file, _ := parser.ParseFile(l.fset, "", l.placeholder(importPath), parser.SkipObjectResolution)
	return typecheck.Source{Fset: l.fset, Files: []*ast.File{file}}
}

// placeholder returns Go source that stands in for a package from outside the course.
func (l *sourceLoader) placeholder(importPath string) string {
	// If a name is declared twice, the type checker keeps the first, so the real declarations go first.
	source := "package " + BaseName(importPath) + "\n" + standardDeclarations[importPath]
	for name, typeArgs := range l.usedNames[importPath] {
		typeParams := ""
		if typeArgs > 0 {
			typeParams = "[" + strings.Repeat("_ any,", typeArgs) + "]"
		}
		source += "\ntype " + name + typeParams + " struct{}"
	}
	return source
}
