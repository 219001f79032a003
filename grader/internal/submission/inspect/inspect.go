// Package inspect learns what can be known about a student's packages from their
// syntax. It reports facts, and leaves their wording to its callers.
//
// Its work is proportional to the size of the source, which [MaxTokens] limits. Anything
// that could take longer belongs in package typed.
package inspect

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/typecheck"
)

// A Package is a student's version of one exercise, or a helper package of their own in a
// folder below an exercise. Its positions name files as [Filename] does.
type Package struct {
	Name       string // Name is as in package layout, such as heaptree or heaptree/pq.
	Files      []File
	Fset       *token.FileSet
	Syntax     []*ast.File // Syntax holds the tree of each of Files.
	ParseError error       // ParseError is set if some file does not parse.

	wellFormed []*ast.File // the trees of the files that parse

	// Imports gives the position of each import, by its path.
	Imports map[string]token.Position
	// Deps names the student's other packages that are needed to call this one.
	Deps []string
	// Declared gives the position of each top-level name. A method is named as in Tree.Weight.
	Declared map[string]token.Position
	// Stubs holds true for each function or variable that the student has not written yet.
	Stubs map[string]bool
	// Refusal is the first thing found that no submission may use, or nil.
	Refusal *Refusal

	// Stateful means that a call could leave something behind for a later call to find.
	Stateful bool
	// HasInitEffects means that initializing the package could run its code, or fail.
	HasInitEffects bool
	// Prints means that the package may print.
	Prints bool
	// SchedulesCallbacks means that the package may set a timer or a finalizer.
	SchedulesCallbacks bool
	// LoadsTimeZones means that the package looks up time zones by name.
	LoadsTimeZones bool
}

// Filename returns the name that the compiler and stack traces give to a file of a package.
func Filename(pkg string, file File) string { return layout.File(pkg, file.Name) }

// Parse parses and inspects the files of the named package.
func Parse(c *course.Course, name string, files []File) *Package {
	p := ParseSyntax(name, files)
	for _, file := range p.wellFormed {
		p.checkImports(c, file)
		p.checkDirectives(file)
	}
	p.findEffects()
	if e := c.Exercise(name); e != nil {
		p.addRequiredDeps(c, e)
	}
	slices.Sort(p.Deps)
	p.Deps = slices.Compact(p.Deps)
	return p
}

// ParseSyntax is the part of [Parse] that needs no course. It leaves out
// the package's imports and effects, and refuses only files that are marked as refused.
func ParseSyntax(name string, files []File) *Package {
	p := &Package{
		Name:     name,
		Fset:     token.NewFileSet(),
		Imports:  map[string]token.Position{},
		Declared: map[string]token.Position{},
		Stubs:    map[string]bool{},
	}
	for _, file := range files {
		p.addFile(file)
	}
	return p
}

// Source returns the package's syntax in the form that package typecheck takes.
func (p *Package) Source() typecheck.Source { return typecheck.Source{Fset: p.Fset, Files: p.Syntax} }

// addFile parses one file, and records its declarations.
func (p *Package) addFile(file File) {
	if file.Refused != "" {
		p.refuse(RefusedFile, token.Position{Filename: file.Path, Line: 1}, file.Refused)
		return
	}
	file.Source = withoutLineDirectives(file.Source)
	syntax, err := parser.ParseFile(p.Fset, Filename(p.Name, file), file.Source, parser.ParseComments)
	p.Files = append(p.Files, file)
	p.Syntax = append(p.Syntax, syntax)
	if err != nil {
		p.ParseError = err
		return
	}
	p.wellFormed = append(p.wellFormed, syntax)
	p.addDeclarations(syntax)
}

// addRequiredDeps adds the exercises that the cases of e need even if the student's code
// does not import them: those that its stub, its adapter and its drivers import.
func (p *Package) addRequiredDeps(c *course.Course, e *course.Exercise) {
	imports := slices.Clone(e.Package.Imports)
	if e.Package.NeedsAdapter() {
		imports = append(imports, c.API.Packages[signature.AdapterDir].Imports...)
	}
	if e.Package.Drivers != nil {
		imports = append(imports, e.Package.Drivers.Imports...)
	}
	for _, exercise := range c.ExercisesAmong(imports) {
		if exercise != p.Name {
			p.Deps = append(p.Deps, exercise)
		}
	}
}

// addDeclarations records a file's top-level names, and which of them are stubs.
func (p *Package) addDeclarations(file *ast.File) {
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			name := signature.NameOf(decl)
			p.Declared[name] = p.Fset.Position(decl.Name.Pos())
			p.Stubs[name] = signature.IsStub(decl.Body)
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				for _, name := range NamesIn(spec) {
					p.Declared[name] = p.Fset.Position(spec.Pos())
					if IsStubVariable(spec) {
						p.Stubs[name] = true
					}
				}
			}
		}
	}
}

// withoutLineDirectives turns each line directive into an ordinary comment, so that source
// cannot claim to be some other file. Every byte keeps its offset.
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
		if kind == token.COMMENT && len(text) > len("//line ") && text[2:7] == "line " {
			out[file.Offset(pos)+2] = 'L'
		}
	}
}
