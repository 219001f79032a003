package submission

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"path"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A candidate is a Go file in an upload that may be part of an exercise.
type candidate struct {
	path        string   // from the top of the upload
	name        string   // the last element of path, without any .txt after .go
	source      []byte   // in UTF-8, with LF line endings
	packageName string   // empty if the package clause cannot be read
	imports     []string // the import paths
	exercise    string   // the result of exerciseIn
}

// exerciseIn returns the name of the exercise of c that the file belongs to, or "" for none.
// NAME/NAME.go always belongs to NAME. Otherwise the package clause decides, and the file's
// name counts only if the clause is missing or says main.
func (file candidate) exerciseIn(c *course.Course) string {
	fileStem := strings.ToLower(stem(file.name))
	namedAfterExercise := c.Exercise(fileStem) != nil
	switch {
	case namedAfterExercise && path.Base(path.Dir(file.path)) == fileStem:
		return fileStem
	case c.Exercise(file.packageName) != nil:
		return file.packageName
	case namedAfterExercise && (file.packageName == "" || file.packageName == "main"):
		return fileStem
	}
	return ""
}

// An analyzedFile is a candidate with the facts that decide between it and a duplicate.
type analyzedFile struct {
	candidate
	requiredNames  []string // the top-level names that it declares and the exercise asks for
	otherNames     []string // all its other top-level names
	hasSyntaxError bool
	// hasWork is true if one of the required names is more than a stub, or if the file
	// has a syntax error and is not blank.
	hasWork bool
}

// analyze parses file and sorts its declarations by whether exercise asks for them.
// exercise is nil for a file of a helper package, in which nothing is required.
func analyze(file candidate, exercise *course.Exercise) analyzedFile {
	syntax, err := parser.ParseFile(token.NewFileSet(), "", file.source, parser.SkipObjectResolution)
	result := analyzedFile{
		candidate:      file,
		hasSyntaxError: err != nil,
		hasWork:        err != nil && len(bytes.TrimSpace(file.source)) > 0,
	}
	for _, decl := range topLevelDeclarations(syntax) {
		if exercise == nil || !exercise.Package.AsksFor(decl.name) {
			result.otherNames = append(result.otherNames, decl.name)
			continue
		}
		result.requiredNames = append(result.requiredNames, decl.name)
		if !decl.isStub {
			result.hasWork = true
		}
	}
	return result
}

// A declaration is one top-level name of a Go file.
type declaration struct {
	name   string
	isStub bool // it is a function or variable that the student has not yet written
}

// topLevelDeclarations returns the functions, methods, types, variables and constants of a file.
func topLevelDeclarations(syntax *ast.File) []declaration {
	var all []declaration
	for _, decl := range syntax.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			all = append(all, declaration{name: signature.NameOf(decl), isStub: signature.IsStub(decl.Body)})
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				for _, name := range inspect.NamesIn(spec) {
					all = append(all, declaration{name: name, isStub: inspect.IsStubVariable(spec)})
				}
			}
		}
	}
	return all
}
