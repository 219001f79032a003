// Package inspect learns what can be known of a student's package without
// building it.
package inspect

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/report"
)

// A Package is a student's version of one exercise. Positions in it name files
// as the compiler will: see [Package.Filename].
type Package struct {
	Name    string
	Files   []File
	Fset    *token.FileSet
	Syntax  []*ast.File // of each file
	Invalid error       // why some file does not parse

	Imports  map[string]token.Position
	Needs    []string                  // the exercises that it imports
	Declared map[string]token.Position // its functions and types
	Stubs    map[string]bool           // the functions that are still stubs
	Refusal  *report.Case              // it uses something that no submission may

	// Stateful means that it has package-level variables, and Restless that
	// merely initialising it could run its code or go wrong.
	Stateful, Restless bool
}

// Filename is what the compiler calls one of an exercise's files.
func Filename(exercise string, file File) string {
	return "exercises/" + exercise + "/" + file.Name
}

// Parse inspects the files of an exercise.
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
			p.Invalid = err
			continue
		}
		p.imports(c, syntax)
		p.directives(syntax)
		p.declarations(syntax)
	}
	// Calling it takes what its stub imports, and the adapter, whatever the student kept.
	stub := c.Exercise(name).Package
	implied := stub.Imports
	if stub.Adapted() {
		implied = slices.Concat(implied, c.API.Packages[signature.AdapterDir].Imports)
	}
	for _, imported := range implied {
		if dir, ours := strings.CutPrefix(imported, c.API.Root+"/"); ours && dir != name && c.Exercise(dir) != nil {
			p.Needs = append(p.Needs, dir)
		}
	}
	slices.Sort(p.Needs)
	p.Needs = slices.Compact(p.Needs)
	return p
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
func Foreign(imported string) string {
	return fmt.Sprintf("%.80q cannot be imported: it is not in the standard library, an exercise or given code; check its spelling, or do without it", imported)
}

func (p *Package) imports(c *course.Course, file *ast.File) {
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		at := p.Fset.Position(spec.Pos())
		p.Imports[imported] = at
		dir, ours := strings.CutPrefix(imported, c.API.Root+"/")
		parts := strings.Split(imported, "/")
		switch {
		case ours && c.Exercise(dir) != nil:
			p.Needs = append(p.Needs, dir)
		case ours && c.API.Packages[dir] != nil && !slices.Contains(strings.Split(dir, "/"), "internal"):
		case imported == "C", imported == "runtime/cgo":
			p.Refuse(at, "cgo is not allowed; write the answer in Go")
		case slices.Contains([]string{"unsafe", "syscall", "plugin"}, parts[0]):
			p.Refuse(at, "the package "+parts[0]+" is not allowed; the exercises need nothing from it, so remove the import")
		case strings.Trim(imported, "abcdefghijklmnopqrstuvwxyz0123456789/") != "", parts[0] == "cmd",
			slices.ContainsFunc(parts, func(part string) bool { return slices.Contains([]string{"", "internal", "vendor", "testdata"}, part) }):
			p.Refuse(at, Foreign(imported))
		}
	}
}

func (p *Package) directives(file *ast.File) {
	for _, group := range file.Comments {
		for _, comment := range group.List {
			for _, directive := range []string{"//go:linkname", "//go:embed", "//go:cgo_"} {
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
			p.Declared[name], p.Stubs[name] = p.Fset.Position(decl.Name.Pos()), signature.IsStub(decl)
			p.Restless = p.Restless || name == "init"
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				if spec, ok := spec.(*ast.TypeSpec); ok {
					p.Declared[spec.Name.Name] = p.Fset.Position(spec.Pos())
				}
				if spec, ok := spec.(*ast.ValueSpec); ok && decl.Tok == token.VAR {
					p.Stateful, p.Restless = true, p.Restless || !inert(spec)
				}
			}
		}
	}
}

// inert recognises the commonest variables that are certain to initialise
// quietly. Missing one costs only a link.
func inert(spec *ast.ValueSpec) bool {
	if spec.Type != nil && (len(spec.Names) > 1 || spec.Names[0].Name != "_") {
		// A type of the student's own may be an array too large to load.
		if name, ok := spec.Type.(*ast.Ident); !ok || !slices.Contains([]string{"bool", "int", "string"}, name.Name) || name.Obj != nil {
			return false
		}
	}
	return !slices.ContainsFunc(spec.Values, func(value ast.Expr) bool {
		switch value.(type) {
		case *ast.BasicLit, *ast.Ident:
			return false
		}
		return true
	})
}
