package build

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/call"
	"example.com/huffgrade/grader/internal/srcedit"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// serveAlias is the name under which a file with a disabled function imports package serve.
const serveAlias = "graderServe_"

// disableFunctions applies the function of that name to the student's package, and parses the result.
func (g *glue) disableFunctions(compilerOutput string, unmet []call.Requirement) bool {
	sources := sourcesOf(g.pkg)
	if !disableFunctions(sources, compilerOutput, unmet) {
		return false
	}
	files := slices.Clone(g.pkg.Files)
	for i := range files {
		files[i].Source = sources[i].data
	}
	g.pkg = inspect.Parse(g.course, g.pkg.Name, files)
	return true
}

// disableFunctions finds the functions that have a compile error and that mention an unmet
// requirement. It replaces the body of each with a call of serve.Missing, so that the rest
// of the package can still be graded. It changes files in place, and reports whether it did.
func disableFunctions(files []source, compilerOutput string, unmet []call.Requirement) (changed bool) {
	for i, file := range files {
		var errorLines []int
		for line := range strings.Lines(compilerOutput) {
			if start := diagnosticStart.FindStringSubmatch(line); start != nil && start[1] == file.name {
				number, _ := strconv.Atoi(start[2])
				errorLines = append(errorLines, number)
			}
		}
		if edited := disableInFile(file.data, errorLines, unmet); edited != nil {
			files[i].data = edited
			changed = true
		}
	}
	return changed
}

// disableInFile does the work of disableFunctions for one file, and keeps every line
// where it was. It returns nil if there is nothing to disable.
func disableInFile(data []byte, errorLines []int, unmet []call.Requirement) []byte {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", data, 0)
	if err != nil {
		return nil
	}
	editor := srcedit.New(fset, file, data)
	hasError := func(body ast.Node) bool {
		return slices.ContainsFunc(errorLines, func(line int) bool {
			return editor.Position(body.Pos()).Line <= line && line <= editor.Position(body.End()).Line
		})
	}
	usedByRemoved, usedByKept := map[string]bool{}, map[string]bool{}
	for _, decl := range file.Decls {
		fn, isFunc := decl.(*ast.FuncDecl)
		if isFunc && fn.Body != nil && hasError(fn.Body) && !mentionsServe(fn.Body) {
			if r := firstMentioned(fn.Body, unmet); r != nil {
				editor.ReplaceKeepingLines(fn.Body, fmt.Sprintf("{ panic(%s.Missing(%d, %q, %q, %q, %q)) }",
					serveAlias, r.Kind, r.Exercise, r.Name, r.Want, r.CompilerError))
				addUsedImports(usedByRemoved, file, fn.Body)
				fn.Body = nil
			}
		}
		addUsedImports(usedByKept, file, decl)
	}
	if !editor.Changed() {
		return nil
	}
	if !mentionsServe(file) {
		editor.Insert(file.Name.End(), fmt.Sprintf("; import %s %q", serveAlias, servePath))
	}
	for _, spec := range file.Imports {
		if importPath := signature.ImportPath(spec); usedByRemoved[importPath] && !usedByKept[importPath] {
			editor.ReplaceKeepingLines(spec, "_ "+spec.Path.Value)
		}
	}
	return editor.Bytes()
}

// mentionsServe reports whether code uses the name serveAlias. Only the bodies that
// disableInFile writes use that name, so such code has been disabled already.
func mentionsServe(code ast.Node) bool {
	for node := range ast.Preorder(code) {
		if name, ok := node.(*ast.Ident); ok && name.Name == serveAlias {
			return true
		}
	}
	return false
}

// firstMentioned returns the first of the requirements whose name occurs in body, or nil.
// A requirement with no name matches any identifier.
func firstMentioned(body ast.Node, requirements []call.Requirement) *call.Requirement {
	for node := range ast.Preorder(body) {
		if ident, ok := node.(*ast.Ident); ok {
			for i, r := range requirements {
				if r.Name == "" || unqualified(r.Name) == ident.Name {
					return &requirements[i]
				}
			}
		}
	}
	return nil
}

// addUsedImports adds to used the path of each import of file that code refers to.
func addUsedImports(used map[string]bool, file *ast.File, code ast.Node) {
	for node := range ast.Preorder(code) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			used[inspect.ImportedPackage(file, selector.X)] = true
		}
	}
}
