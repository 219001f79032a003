package signature

import (
	"go/ast"
	"path"
	"strconv"
	"strings"
)

// NameOf returns the name by which a case calls decl: Decode for a function, or Tree.Weight for a method.
func NameOf(decl *ast.FuncDecl) string {
	if decl.Recv == nil || len(decl.Recv.List) == 0 {
		return decl.Name.Name
	}
	for node := range ast.Preorder(decl.Recv.List[0].Type) {
		if receiver, ok := node.(*ast.Ident); ok {
			return receiver.Name + "." + decl.Name.Name
		}
	}
	return decl.Name.Name
}

// IsStub reports whether a function's body is a single panic whose text starts with "TODO". body may be nil.
func IsStub(body *ast.BlockStmt) bool {
	if body == nil || len(body.List) != 1 {
		return false
	}
	statement, ok := body.List[0].(*ast.ExprStmt)
	if !ok {
		return false
	}
	call, ok := statement.X.(*ast.CallExpr)
	if !ok || len(call.Args) != 1 {
		return false
	}
	name, isName := call.Fun.(*ast.Ident)
	text, isText := call.Args[0].(*ast.BasicLit)
	return isName && isText && name.Name == "panic" && strings.HasPrefix(text.Value, `"TODO`)
}

// FieldNames returns the names that a field of a struct or an interface declares. For an embedded
// field, it returns the last identifier in the field's type, such as Buffer for *bytes.Buffer.
func FieldNames(field *ast.Field) []*ast.Ident {
	if len(field.Names) > 0 {
		return field.Names
	}
	var names []*ast.Ident
	for node := range ast.Preorder(field.Type) {
		if name, ok := node.(*ast.Ident); ok {
			names = []*ast.Ident{name}
		}
	}
	return names
}

// ImportName returns the name by which a file refers to an imported package:
// the name that the import gives, or else the [BaseName] of its path.
func ImportName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	return BaseName(ImportPath(spec))
}

// ImportPath returns the path of an import without its quotes. spec must come from a file that parsed.
func ImportPath(spec *ast.ImportSpec) string {
	importPath, _ := strconv.Unquote(spec.Path.Value)
	return importPath
}

// BaseName returns the usual name of the package with an import path, which is
// the last element of the path. A final /v2, as in math/rand/v2, is ignored.
func BaseName(importPath string) string { return path.Base(strings.TrimSuffix(importPath, "/v2")) }

// Imports returns the paths that file imports, in source order.
func Imports(file *ast.File) (paths []string) {
	for _, spec := range file.Imports {
		paths = append(paths, ImportPath(spec))
	}
	return paths
}
