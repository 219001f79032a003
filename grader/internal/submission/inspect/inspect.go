// Package inspect learns what can be known of a student's package without
// building it.
package inspect

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/report"
)

// A Package is a student's version of one exercise, or a helper of their own in a
// folder below it. Positions in it name files as the compiler will: see [Filename].
type Package struct {
	Name       string // below exercises/, as in heaptree or heaptree/pq
	Files      []File
	Fset       *token.FileSet
	Syntax     []*ast.File // of each file
	ParseError error       // why some file does not parse

	Imports  map[string]token.Position
	Deps     []string                  // the student's packages that it imports
	Declared map[string]token.Position // all that is at its top level
	Stubs    map[string]bool           // the functions and variables that are still stubs
	Refusal  *report.Case              // it uses something that no submission may

	Stateful           bool // a call could leave something for the next to find
	HasInitEffects     bool // merely initialising it could run its code or go wrong
	Prints             bool // it may print, even if it is not stateful
	SchedulesCallbacks bool // it can have code run later, with no goroutine to show for it
}

// Filename is what the compiler calls one of a package's files.
func Filename(pkg string, file File) string { return "exercises/" + pkg + "/" + file.Name }

// Parse inspects the files of one package.
func Parse(c *course.Course, name string, files []File) *Package {
	p := &Package{
		Name: name, Fset: token.NewFileSet(),
		Imports: map[string]token.Position{}, Declared: map[string]token.Position{}, Stubs: map[string]bool{},
	}
	for _, file := range files {
		if file.Refused != "" {
			p.Refuse(token.Position{Filename: file.Path, Line: 1}, file.Refused)
			continue
		}
		file.Source = withoutLineDirectives(file.Source)
		syntax, err := parser.ParseFile(p.Fset, Filename(name, file), file.Source, parser.ParseComments)
		p.Files, p.Syntax = append(p.Files, file), append(p.Syntax, syntax)
		if err != nil {
			p.ParseError = err
			continue
		}
		p.imports(c, syntax)
		p.directives(syntax)
		p.declarations(syntax)
	}
	p.findState()
	if e := c.Exercise(name); e != nil {
		// Calling it takes what its stub imports, and the adapter, whatever the student kept.
		p.Deps = append(p.Deps, c.ExercisesAmong(e.Package.Imports)...)
		if e.Package.NeedsAdapter() {
			p.Deps = append(p.Deps, c.ExercisesAmong(c.API.Packages[signature.AdapterDir].Imports)...)
		}
		if drivers := e.Package.Drivers; drivers != nil {
			p.Deps = append(p.Deps, c.ExercisesAmong(drivers.Imports)...)
		}
		p.Deps = slices.DeleteFunc(p.Deps, func(dep string) bool { return dep == name && !p.imported(c, name) })
	}
	slices.Sort(p.Deps)
	p.Deps = slices.Compact(p.Deps)
	return p
}

func (p *Package) imported(c *course.Course, name string) bool {
	_, ok := p.Imports[c.API.Root+"/"+name]
	return ok
}

// Refuse records the first thing for which the package will not be built.
func (p *Package) Refuse(at token.Position, why string) {
	if p.Refusal == nil {
		p.Refusal = &report.Case{Status: report.Failed, Reason: report.Rule, Detail: report.Detail{
			Message: fmt.Sprintf("%s:%d: %s", at.Filename, at.Line, why),
			At:      &report.Location{File: at.Filename, Line: at.Line},
		}}
	}
}

// Foreign words the refusal of an import.
func Foreign(c *course.Course, imported string) string {
	return fmt.Sprintf("%.80q cannot be imported: it is not in the standard library of %s, an exercise, a folder below one or given code; check its spelling, or do without it", imported, c.GoVersion())
}

func (p *Package) imports(c *course.Course, file *ast.File) {
	for _, spec := range file.Imports {
		imported := signature.ImportPath(spec)
		at := p.Fset.Position(spec.Pos())
		p.Imports[imported] = at
		dir, ours := strings.CutPrefix(imported, c.API.Root+"/")
		parts := strings.Split(imported, "/")
		switch {
		case ours && c.Exercise(layout.Exercise(dir)) != nil && (layout.Exercise(dir) == layout.Exercise(p.Name) || !slices.Contains(parts, "internal")):
			p.Deps = append(p.Deps, dir)
		case ours && c.API.Packages[dir] != nil && !slices.Contains(strings.Split(dir, "/"), "internal"):
		case imported == "C", imported == "runtime/cgo":
			p.Refuse(at, "cgo is not allowed; write the answer in Go")
		case slices.Contains([]string{"unsafe", "syscall", "plugin"}, parts[0]):
			p.Refuse(at, "the package "+parts[0]+" is not allowed; the exercises need nothing from it, so remove the import")
		case strings.Trim(imported, "abcdefghijklmnopqrstuvwxyz0123456789/") != "", parts[0] == "cmd",
			slices.ContainsFunc(parts, func(part string) bool { return slices.Contains([]string{"", "internal", "vendor", "testdata"}, part) }):
			p.Refuse(at, Foreign(c, imported))
		}
	}
}

func (p *Package) directives(file *ast.File) {
	for _, group := range file.Comments {
		for _, comment := range group.List {
			for _, directive := range []string{"//go:linkname", "//go:embed", "//go:cgo_", "//go:wasm"} {
				if strings.HasPrefix(comment.Text, directive) {
					p.Refuse(p.Fset.Position(comment.Pos()), fmt.Sprintf("%.30s is not allowed; remove the line", strings.Fields(comment.Text)[0]))
				}
			}
		}
	}
}

func (p *Package) declarations(file *ast.File) {
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			name := signature.NameOf(decl)
			p.Declared[name], p.Stubs[name] = p.Fset.Position(decl.Name.Pos()), signature.IsStub(decl.Body)
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				for _, name := range NamesIn(spec) {
					if p.Declared[name] = p.Fset.Position(spec.Pos()); IsStubVariable(spec) {
						p.Stubs[name] = true
					}
				}
			}
		}
	}
}

// IsStubVariable reports whether spec gives a variable no value, or a function that is a stub.
func IsStubVariable(spec ast.Spec) bool {
	variable, ok := spec.(*ast.ValueSpec)
	if !ok || variable.Values == nil {
		return ok && variable.Type != nil
	}
	literal, ok := variable.Values[0].(*ast.FuncLit)
	return ok && signature.IsStub(literal.Body)
}

// ImportedPackage returns the path of the package that x names, or "".
func ImportedPackage(file *ast.File, x ast.Expr) string {
	if name, ok := x.(*ast.Ident); ok && name.Obj == nil {
		for _, spec := range file.Imports {
			if signature.ImportName(spec) == name.Name {
				return signature.ImportPath(spec)
			}
		}
	}
	return ""
}

// Builtin returns the name of the predeclared function or type that x is, or "".
func (p *Package) Builtin(x ast.Expr) string {
	if name, ok := x.(*ast.Ident); ok && name.Obj == nil && !name.IsExported() {
		if _, declared := p.Declared[name.Name]; !declared {
			return name.Name
		}
	}
	return ""
}

// withoutLineDirectives disarms the comments that would let source claim to be
// some other file. Every byte stays where it was.
func withoutLineDirectives(source []byte) []byte {
	if !bytes.Contains(source, []byte("/line ")) && !bytes.Contains(source, []byte("*line ")) {
		return source
	}
	out := slices.Clone(source)
	file := token.NewFileSet().AddFile("", -1, len(source))
	var s scanner.Scanner
	s.Init(file, source, nil, scanner.ScanComments)
	for {
		pos, kind, text := s.Scan()
		if kind == token.EOF {
			return out
		}
		if kind == token.COMMENT && len(text) > 7 && text[2:7] == "line " {
			out[file.Offset(pos)+2] = 'L'
		}
	}
}
