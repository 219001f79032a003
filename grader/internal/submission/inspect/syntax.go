package inspect

import (
	"go/ast"
	"go/token"
	"slices"

	"example.com/huffgrade/grader/internal/course/signature"
)

// NamesIn returns the names of the types, variables or constants that spec declares, leaving out "_".
func NamesIn(spec ast.Spec) (names []string) {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		names = append(names, spec.Name.Name)
	case *ast.ValueSpec:
		for _, name := range spec.Names {
			names = append(names, name.Name)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "_" })
}

// IsStubVariable reports whether spec declares a variable with no value, or with a function that is a stub.
func IsStubVariable(spec ast.Spec) bool {
	variable, ok := spec.(*ast.ValueSpec)
	if !ok {
		return false
	}
	if variable.Values == nil {
		return variable.Type != nil
	}
	literal, ok := variable.Values[0].(*ast.FuncLit)
	return ok && signature.IsStub(literal.Body)
}

// ImportedPackage returns the import path of the package that x names in file, or "" if x names no package.
func ImportedPackage(file *ast.File, x ast.Expr) string {
	name, ok := x.(*ast.Ident)
	if !ok || name.Obj != nil {
		return ""
	}
	for _, spec := range file.Imports {
		if signature.ImportName(spec) == name.Name {
			return signature.ImportPath(spec)
		}
	}
	return ""
}

// Builtin returns the name of the predeclared identifier that x is, such as "append", or "" if it is none.
func (p *Package) Builtin(x ast.Expr) string {
	name, ok := x.(*ast.Ident)
	if !ok || name.Obj != nil || name.IsExported() {
		return ""
	}
	if _, declared := p.Declared[name.Name]; declared {
		return ""
	}
	return name.Name
}

// AssignedExprs returns the expressions that node assigns to, or takes the address of.
// It leaves out those that node declares.
func AssignedExprs(node ast.Node) []ast.Expr {
	switch node := node.(type) {
	case *ast.AssignStmt:
		if node.Tok != token.DEFINE {
			return node.Lhs
		}
	case *ast.IncDecStmt:
		return []ast.Expr{node.X}
	case *ast.RangeStmt:
		if node.Tok == token.ASSIGN {
			return []ast.Expr{node.Key, node.Value}
		}
	case *ast.UnaryExpr:
		if node.Op == token.AND {
			return []ast.Expr{node.X}
		}
	}
	return nil
}

// RootIdent returns the first identifier in x, such as a in (*a).b[c], or nil if there is none.
func RootIdent(x ast.Expr) *ast.Ident {
	if x == nil {
		return nil
	}
	for node := range ast.Preorder(x) {
		if name, ok := node.(*ast.Ident); ok {
			return name
		}
	}
	return nil
}
