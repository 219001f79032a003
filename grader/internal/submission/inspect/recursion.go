package inspect

import (
	"go/ast"
	"go/types"
	"slices"
)

// recursiveCalls returns the names by which a function leads back to itself. It takes
// types to tell a method from another type's of the same name; a call through an interface is not followed.
func (p *Package) recursiveCalls() map[ast.Node]bool {
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	_, _ = (&types.Config{Error: func(error) {}}).Check(p.Name, p.Fset, p.Syntax, info)
	objectOf := func(x ast.Node) types.Object {
		name, _ := x.(*ast.Ident)
		if method, ok := info.ObjectOf(name).(*types.Func); ok {
			return method.Origin()
		}
		return info.ObjectOf(name)
	}
	bodies := map[types.Object][]ast.Node{}
	holds := func(name ast.Node, x ast.Node) {
		if _, ok := x.(*ast.FuncLit); ok && objectOf(name) != nil {
			bodies[objectOf(name)] = append(bodies[objectOf(name)], x)
		}
	}
	for _, d := range p.decls() {
		for node := range ast.Preorder(d.Node) {
			switch node := node.(type) {
			case *ast.FuncDecl:
				if node.Body != nil {
					holds(node.Name, &ast.FuncLit{Type: node.Type, Body: node.Body})
				}
			case *ast.AssignStmt:
				for i := range min(len(node.Lhs), len(node.Rhs)) {
					holds(node.Lhs[i], node.Rhs[i])
				}
			case *ast.ValueSpec:
				for i := range min(len(node.Names), len(node.Values)) {
					holds(node.Names[i], node.Values[i])
				}
			}
		}
	}
	calls := map[types.Object][]*ast.Ident{}
	for caller, all := range bodies {
		for _, body := range all {
			for node := range ast.Preorder(body) {
				if name, ok := node.(*ast.Ident); ok && info.Uses[name] != nil && bodies[objectOf(name)] != nil {
					calls[caller] = append(calls[caller], name)
				}
			}
		}
	}
	var leads func(from, to types.Object, seen map[types.Object]bool) bool
	leads = func(from, to types.Object, seen map[types.Object]bool) bool {
		if from == to || seen[from] {
			return from == to
		}
		seen[from] = true
		return slices.ContainsFunc(calls[from], func(name *ast.Ident) bool { return leads(objectOf(name), to, seen) })
	}
	found := map[ast.Node]bool{}
	for caller, names := range calls {
		for _, name := range names {
			found[name] = found[name] || leads(objectOf(name), caller, map[types.Object]bool{})
		}
	}
	return found
}
