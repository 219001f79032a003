// Package typed answers the questions about a student's source that need its types: which
// code only prints, which code can never run, and which code a function can reach.
//
// Type checking can take unbounded time and memory, so the grader uses this package only
// inside the child process of package analyzer.
package typed

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/typecheck"
)

// A Program is some of a student's packages, with everything in the course that they import.
// It type-checks each package when that is first needed, and is not safe for concurrent use.
type Program struct {
	// Root is the import path below which Packages are.
	Root string
	// Packages holds the student's packages and the given code, by name.
	Packages map[string]*inspect.Package
	// Standard, if set, returns the parsed package of the standard library with an import path.
	Standard func(importPath string) *inspect.Package
	// Generics is a result of [NewGenerics], which several programs may share in turn to save time. It may be nil.
	Generics *typecheck.Checker

	checked map[string]*Package
	effects map[ast.Node]effect // of each region that the latest call of isDebugCode has visited
}

// ProgramOf returns a program that has the packages of a set, and the given code of c.
func ProgramOf(c *course.Course, set inspect.Set) *Program {
	program := &Program{Root: c.API.Root, Packages: maps.Clone(set)}
	for name := range c.API.Packages {
		if c.Exercise(name) == nil {
			program.Packages[name] = inspect.ParseSyntax(name, inspect.GivenFiles(c, name))
		}
	}
	return program
}

// A Package is a parsed package with its types.
type Package struct {
	*inspect.Package
	Info    *types.Info
	program *Program

	unreachable map[ast.Node]bool // see IsUnreachable
	ownsLoggers bool              // every logger writes to a standard stream; see findLoggers
}

// genericPackages are the standard packages whose functions can return a caller's own types.
var genericPackages = []string{"iter", "maps", "slices"}

// NewGenerics returns a checker that imports only genericPackages. standard is as in [Program].
func NewGenerics(standard func(importPath string) *inspect.Package) *typecheck.Checker {
	return typecheck.New(func(importPath string) typecheck.Source {
		if standard == nil || !slices.Contains(genericPackages, importPath) {
			return typecheck.Source{}
		}
		return standard(importPath).Source()
	})
}

// Package returns the named package with its types. Of the standard library, it knows only loggerSources,
// textSources and genericPackages. An expression that depends on anything else there has no type.
func (p *Program) Package(name string) *Package {
	if p.checked[name] == nil {
		if p.checked == nil {
			p.checked = map[string]*Package{}
		}
		if p.Generics == nil {
			p.Generics = NewGenerics(p.Standard)
		}
		info := p.check(name, func(importPath string) typecheck.Source {
			if checked, err := p.Generics.Import(importPath); err == nil {
				return typecheck.Source{Checked: checked}
			}
			return shortDeclarations(importPath)
		})
		pkg := &Package{Package: p.Packages[name], Info: info, program: p}
		pkg.findUnreachable()
		pkg.findLoggers()
		p.checked[name] = pkg
	}
	return p.checked[name]
}

// Check returns the types in the named package, ignoring any errors. Reading the standard library
// takes longer than all the rest, so only the listed standard packages are read.
func (p *Program) Check(name string, standard ...string) *types.Info {
	return p.check(name, func(importPath string) typecheck.Source {
		if p.Standard != nil && slices.Contains(standard, importPath) {
			return p.Standard(importPath).Source()
		}
		return shortDeclarations(importPath)
	})
}

// check returns the types in the named package. loadStandard loads each import that is not one of p's packages.
func (p *Program) check(name string, loadStandard typecheck.Loader) *types.Info {
	load := func(importPath string) typecheck.Source {
		if pkg := p.Packages[p.nameOf(importPath)]; pkg != nil {
			return pkg.Source()
		}
		return loadStandard(importPath)
	}
	_, info := typecheck.New(load).Check(p.Root+"/"+name, p.Packages[name].Source())
	return info
}

// nameOf returns the name of the course's package with an import path, or "" for any other path.
func (p *Program) nameOf(importPath string) string {
	if name, inCourse := strings.CutPrefix(importPath, p.Root+"/"); inCourse {
		return name
	}
	return ""
}

// loggerSources declares as much of the logging packages as it takes to recognise a logger.
var loggerSources = map[string]string{
	"log": `package log
		type Logger struct{}
		func New(...any) *Logger
		func Default() *Logger`,
	"log/slog": `package slog
		type Logger struct{}
		func New(...any) *Logger
		func Default() *Logger
		func With(...any) *Logger
		func (*Logger) With(...any) *Logger
		func (*Logger) WithGroup(string) *Logger`,
}

// textSources declares the results of the common standard functions that make strings,
// so that joining or converting those results can be recognised as copying.
var textSources = map[string]string{
	"fmt": `package fmt
		var Sprint, Sprintf, Sprintln func(...any) string`,
	"strconv": `package strconv
		var Itoa, FormatInt, FormatUint, FormatFloat, Quote func(...any) string`,
	"strings": `package strings
		var Clone, Join, Map, Repeat, Replace, ReplaceAll, ToLower, ToUpper func(...any) string
		var Trim, TrimLeft, TrimRight, TrimPrefix, TrimSuffix, TrimSpace func(...any) string
		var Fields, Split func(...any) []string`,
}

// shortDeclarations returns the entry of loggerSources or textSources
// for an import path, parsed, or no source if there is none.
func shortDeclarations(importPath string) typecheck.Source {
	source := cmp.Or(loggerSources[importPath], textSources[importPath])
	if source == "" {
		return typecheck.Source{}
	}
	fset := token.NewFileSet()
	file, _ := parser.ParseFile(fset, "", source, parser.SkipObjectResolution)
	return typecheck.Source{Fset: fset, Files: []*ast.File{file}}
}

// Underlying returns the underlying type of x, or nil if x has no type. For a
// type parameter, it returns that of the first type in its constraint.
func (p *Package) Underlying(x ast.Expr) types.Type {
	t := p.Info.TypeOf(x)
	if _, isParameter := types.Unalias(t).(*types.TypeParam); isParameter {
		return firstInConstraint(t)
	}
	if t == nil || t == types.Typ[types.Invalid] {
		return nil
	}
	return t.Underlying()
}

// firstInConstraint returns the underlying type of the first type that a constraint allows, or nil.
func firstInConstraint(constraint types.Type) types.Type {
	switch t := constraint.Underlying().(type) {
	case *types.Union:
		return firstInConstraint(t.Term(0).Type())
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			if first := firstInConstraint(embedded); first != nil {
				return first
			}
		}
		return nil
	default:
		return t
	}
}

// IsMap reports whether x is known to be a map.
func (p *Package) IsMap(x ast.Expr) bool {
	_, isMap := p.Underlying(x).(*types.Map)
	return isMap
}

// Callee returns the function or method that a call names, if the course or the student declared it, or nil.
func (p *Package) Callee(call *ast.CallExpr) *types.Func {
	return p.courseFunc(p.Info.Uses[calledName(call)])
}

// courseFunc returns object if it is a function or a method in one of the program's packages, or nil.
func (p *Package) courseFunc(object types.Object) *types.Func {
	if fn, ok := object.(*types.Func); ok && fn.Pkg() != nil && p.program.nameOf(fn.Pkg().Path()) != "" {
		return fn.Origin()
	}
	return nil
}

// CalledExpr returns what a call calls, without parentheses or type arguments, such as a.F in a.F[T](x).
func CalledExpr(call *ast.CallExpr) ast.Expr {
	fun := ast.Unparen(call.Fun)
	switch generic := fun.(type) {
	case *ast.IndexExpr:
		return generic.X
	case *ast.IndexListExpr:
		return generic.X
	}
	return fun
}

// calledName returns the last identifier of what a call calls, such as F in a.F[T](x), or nil.
func calledName(call *ast.CallExpr) *ast.Ident {
	fun := CalledExpr(call)
	if selector, ok := fun.(*ast.SelectorExpr); ok {
		return selector.Sel
	}
	name, _ := fun.(*ast.Ident)
	return name
}

// IsLibraryCall reports whether a call is of a function or a method of the standard library.
func (p *Package) IsLibraryCall(call *ast.CallExpr) bool {
	selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	if !ok {
		return false
	}
	// Everything in the course has a type, so a name that has none is the library's.
	object := p.Info.Uses[selector.Sel]
	return object == nil || object.Pkg() == nil || p.program.nameOf(object.Pkg().Path()) == ""
}

// A declName identifies a top-level declaration or a method.
type declName struct {
	pkg  string
	name string // a method is named as in Tree.Weight
}

// declNameOf returns the name of a method or a top-level object of the program, and whether
// object is one. A method of an interface has no package, and a name such as ".Weight".
func (p *Program) declNameOf(object types.Object) (declName, bool) {
	if object == nil || object.Pkg() == nil {
		return declName{}, false
	}
	pkg := p.nameOf(object.Pkg().Path())
	if fn, ok := object.(*types.Func); ok && fn.Signature().Recv() != nil {
		receiver := types.Unalias(fn.Signature().Recv().Type())
		if pointer, ok := receiver.(*types.Pointer); ok {
			receiver = types.Unalias(pointer.Elem())
		}
		if named, ok := receiver.(*types.Named); ok && !types.IsInterface(named) {
			return declName{pkg, named.Obj().Name() + "." + fn.Name()}, pkg != ""
		}
		return declName{name: "." + fn.Name()}, true
	}
	return declName{pkg, object.Name()}, pkg != "" && object.Parent() == object.Pkg().Scope()
}
