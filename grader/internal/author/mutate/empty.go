package mutate

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"slices"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/srcedit"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// returnAtOnce is inserted at the start of a function body. The rest of the body stays, so that the
// file still uses all its imports.
const returnAtOnce = "if 0 == 0 { return };"

// zeroVariableFormat is the format string of the code that sets a package-level variable to its zero
// value. Its argument is the variable's name.
const zeroVariableFormat = "\nfunc init() { zeroed%[1]s(&%[1]s) }; func zeroed%[1]s[T any](p *T) { *p = *new(T) }\n"

// WithEmptyFuncs returns a copy of an exercise's files in which each of funcs returns zero values at
// once. If one of funcs is declared as a variable, the variable is set to its zero value instead.
// Files in subfolders and files that do not parse are left as they are.
//
// WithEmptyFuncs returns nil if there is nothing to change, as when the functions already do nothing
// but return zero values.
func WithEmptyFuncs(files []inspect.File, funcs ...*signature.Func) []inspect.File {
	names := map[string]bool{}
	for _, f := range funcs {
		names[f.Name] = true
	}
	files = slices.Clone(files)
	changed := false
	for i, file := range files {
		fset := token.NewFileSet()
		syntax, err := parser.ParseFile(fset, "", file.Source, parser.SkipObjectResolution)
		if err != nil || path.Dir(file.Name) != "." {
			continue
		}
		editor := srcedit.New(fset, syntax, file.Source)
		for _, decl := range syntax.Decls {
			emptyDeclaration(editor, decl, names)
		}
		if editor.Changed() {
			files[i].Source = editor.Bytes()
			changed = true
		}
	}
	if !changed {
		return nil
	}
	return files
}

// emptyDeclaration empties the function, or zeroes the variables, that decl declares, if their names
// are in names. A method's name has the form Type.Method.
func emptyDeclaration(editor *srcedit.Editor, decl ast.Decl, names map[string]bool) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Body != nil && names[signature.NameOf(decl)] && !onlyReturnsZeros(decl.Body) {
			nameResults(editor, decl.Type.Results)
			editor.Insert(decl.Body.Lbrace+1, returnAtOnce)
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			for _, name := range inspect.NamesIn(spec) {
				if names[name] {
					editor.Append(fmt.Sprintf(zeroVariableFormat, name))
				}
			}
		}
	}
}

// nameResults gives the name "_" to each unnamed result of a function, so that a bare return
// statement compiles and returns zero values.
func nameResults(editor *srcedit.Editor, results *ast.FieldList) {
	if results.NumFields() == 0 || results.List[0].Names != nil {
		return
	}
	if !results.Opening.IsValid() {
		editor.Wrap(results, "(", ")")
	}
	for _, result := range results.List {
		editor.Insert(result.Pos(), "_ ")
	}
}

// onlyReturnsZeros reports whether body is empty, or is a single return statement whose results are
// all zero literals.
func onlyReturnsZeros(body *ast.BlockStmt) bool {
	if len(body.List) == 0 {
		return true
	}
	statement, isReturn := body.List[0].(*ast.ReturnStmt)
	if !isReturn || len(body.List) > 1 {
		return false
	}
	return !slices.ContainsFunc(statement.Results, func(result ast.Expr) bool { return !isZeroLiteral(result) })
}

// isZeroLiteral reports whether expr is nil, 0, "", false or a composite literal with no elements.
func isZeroLiteral(expr ast.Expr) bool {
	if composite, ok := expr.(*ast.CompositeLit); ok {
		return len(composite.Elts) == 0
	}
	return slices.Contains([]string{"nil", "0", `""`, "false"}, types.ExprString(expr))
}
