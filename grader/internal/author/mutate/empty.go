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
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// Emptied returns a package's files with the named functions returning zero values at once,
// and the named variables set to theirs. It is nil if they do no more than that already.
func Emptied(files []inspect.File, funcs ...*signature.Func) []inspect.File {
	files, changed := slices.Clone(files), false
	for i, file := range files {
		fset := token.NewFileSet()
		syntax, err := parser.ParseFile(fset, "", file.Source, parser.SkipObjectResolution)
		if err != nil || path.Dir(file.Name) != "." {
			continue
		}
		source := slices.Clone(file.Source)
		insert := func(at token.Pos, text string) {
			source = slices.Insert(source, fset.Position(at).Offset, []byte(text)...)
		}
		asked := func(name string) bool {
			return slices.ContainsFunc(funcs, func(f *signature.Func) bool { return f.Name == name })
		}
		for _, decl := range slices.Backward(syntax.Decls) {
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				if decl.Body != nil && asked(signature.NameOf(decl)) && !isEmpty(decl.Body) {
					// The rest stays, and with it the uses of the imports.
					insert(decl.Body.Lbrace+1, "if 0 == 0 { return };")
					nameResults(decl.Type.Results, insert)
				}
			case *ast.GenDecl:
				for _, spec := range decl.Specs {
					for _, name := range inspect.NamesIn(spec) {
						if asked(name) {
							source = fmt.Appendf(source, "\nfunc init() { zeroed%s(&%[1]s) }; func zeroed%[1]s[T any](p *T) { *p = *new(T) }\n", name)
						}
					}
				}
			}
		}
		files[i].Source, changed = source, changed || len(source) != len(file.Source)
	}
	if !changed {
		return nil
	}
	return files
}

// nameResults lets a bare return stand for their zero values.
func nameResults(results *ast.FieldList, insert func(token.Pos, string)) {
	if results.NumFields() == 0 || results.List[0].Names != nil {
		return
	}
	if !results.Opening.IsValid() {
		insert(results.End(), ")")
	}
	for _, result := range slices.Backward(results.List) {
		insert(result.Pos(), "_ ")
	}
	if !results.Opening.IsValid() {
		insert(results.Pos(), "(")
	}
}

func isEmpty(body *ast.BlockStmt) bool {
	if len(body.List) != 1 {
		return body.List == nil
	}
	only, ok := body.List[0].(*ast.ReturnStmt)
	return ok && !slices.ContainsFunc(only.Results, func(x ast.Expr) bool {
		literal, isComposite := x.(*ast.CompositeLit)
		return (!isComposite || literal.Elts != nil) && !slices.Contains([]string{"nil", "0", `""`, "false"}, types.ExprString(x))
	})
}
