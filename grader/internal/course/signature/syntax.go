package signature

import (
	"go/ast"
	"path"
	"strconv"
	"strings"
)

// NameOf returns the name by which a case calls decl: Decode or Tree.Weight.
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

// IsStub reports whether a function's body does nothing but panic with a TODO.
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

// FieldNames returns the names of a struct's field. An embedded one has its type's.
func FieldNames(field *ast.Field) []*ast.Ident {
	names := field.Names
	for node := range ast.Preorder(field.Type) {
		if name, ok := node.(*ast.Ident); ok && len(field.Names) == 0 {
			names = []*ast.Ident{name}
		}
	}
	return names
}

// ImportName returns the name by which a file knows an import.
func ImportName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	return BaseName(ImportPath(spec))
}

// ImportPath returns the path of an import, which has parsed.
func ImportPath(spec *ast.ImportSpec) string {
	imported, _ := strconv.Unquote(spec.Path.Value)
	return imported
}

// BaseName returns the name of the package with this import path.
func BaseName(imported string) string { return path.Base(strings.TrimSuffix(imported, "/v2")) }

// Imports returns the paths that a file imports.
func Imports(file *ast.File) (paths []string) {
	for _, spec := range file.Imports {
		paths = append(paths, ImportPath(spec))
	}
	return paths
}
