package inspect

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
)

// A Refusal is something in a package that no submission may use. A package that has one is not built.
type Refusal struct {
	Kind RefusalKind
	At   token.Position
	// Subject is what was refused. Each kind says what it holds.
	Subject string
}

// A RefusalKind says what sort of thing a [Refusal] is about.
type RefusalKind int

// The kinds of refusal.
const (
	RefusedFile      RefusalKind = iota // Subject is [File.Refused].
	RefusedCgo                          // Subject is the import path.
	RefusedPackage                      // Subject is a standard package that could get around the grader.
	RefusedImport                       // Subject is an import path that the course does not provide.
	RefusedDirective                    // Subject is a compiler directive, such as //go:linkname.
)

// refuse records a refusal, unless the package has one already.
func (p *Package) refuse(kind RefusalKind, at token.Position, subject string) {
	if p.Refusal == nil {
		p.Refusal = &Refusal{Kind: kind, At: at, Subject: subject}
	}
}

// checkImports records a file's imports, and refuses those that a submission may not have.
func (p *Package) checkImports(c *course.Course, file *ast.File) {
	for _, spec := range file.Imports {
		importPath := signature.ImportPath(spec)
		at := p.Fset.Position(spec.Pos())
		p.Imports[importPath] = at

		pkg, inCourse := strings.CutPrefix(importPath, c.API.Root+"/")
		owner := layout.Exercise(pkg)
		internal := slices.Contains(strings.Split(pkg, "/"), "internal")
		top, _, _ := strings.Cut(importPath, "/")
		switch {
		case inCourse && c.Exercise(owner) != nil && (owner == layout.Exercise(p.Name) || !internal):
			p.Deps = append(p.Deps, pkg)
		case inCourse && c.API.Packages[pkg] != nil && !internal:
			// Given code is always available.
		case importPath == "C", importPath == "runtime/cgo":
			p.refuse(RefusedCgo, at, importPath)
		case top == "unsafe", top == "syscall", top == "plugin":
			p.refuse(RefusedPackage, at, top)
		case !mayBeStandard(importPath):
			p.refuse(RefusedImport, at, importPath)
		}
	}
}

// mayBeStandard reports whether an import path has the form of a public package of the standard library.
func mayBeStandard(importPath string) bool {
	elements := strings.Split(importPath, "/")
	isPrivate := func(element string) bool {
		return slices.Contains([]string{"", "internal", "vendor", "testdata"}, element)
	}
	return strings.Trim(importPath, "abcdefghijklmnopqrstuvwxyz0123456789/") == "" &&
		elements[0] != "cmd" && !slices.ContainsFunc(elements, isPrivate)
}

// refusedDirectives are the prefixes of the comments that reach outside a package's own source.
var refusedDirectives = []string{"//go:linkname", "//go:embed", "//go:cgo_", "//go:wasm"}

// checkDirectives refuses a file that has any of the refusedDirectives.
func (p *Package) checkDirectives(file *ast.File) {
	for _, group := range file.Comments {
		for _, comment := range group.List {
			for _, prefix := range refusedDirectives {
				if strings.HasPrefix(comment.Text, prefix) {
					p.refuse(RefusedDirective, p.Fset.Position(comment.Pos()), strings.Fields(comment.Text)[0])
				}
			}
		}
	}
}
