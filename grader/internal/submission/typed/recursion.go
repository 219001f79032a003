package typed

import (
	"go/ast"
	"go/types"
	"slices"
)

// A callGraph records which of a package's functions name which others. A function is
// a declared one, or a variable that is assigned a function literal.
type callGraph struct {
	info   *types.Info
	bodies map[types.Object][]*ast.BlockStmt
	calls  map[types.Object][]*ast.Ident // the identifiers in each function that name a function
}

// recursiveCalls returns the set of identifiers by which a function leads back to itself. Types
// tell apart methods of the same name. A call through an interface is not followed.
func (p *Package) recursiveCalls() map[ast.Node]bool {
	graph := newCallGraph(p)
	recursive := map[ast.Node]bool{}
	for caller, names := range graph.calls {
		for _, name := range names {
			if graph.reaches(graph.objectOf(name), caller, map[types.Object]bool{}) {
				recursive[name] = true
			}
		}
	}
	return recursive
}

// newCallGraph returns the call graph of p.
func newCallGraph(p *Package) *callGraph {
	info := p.Info
	g := &callGraph{info: info, bodies: map[types.Object][]*ast.BlockStmt{}, calls: map[types.Object][]*ast.Ident{}}
	for _, file := range p.Syntax {
		for node := range ast.Preorder(file) {
			g.addBodies(node)
		}
	}
	for caller, bodies := range g.bodies {
		for _, body := range bodies {
			for node := range ast.Preorder(body) {
				if name, ok := node.(*ast.Ident); ok && info.Uses[name] != nil && g.bodies[g.objectOf(name)] != nil {
					g.calls[caller] = append(g.calls[caller], name)
				}
			}
		}
	}
	return g
}

// addBodies records the function bodies that node declares or assigns to a variable.
func (g *callGraph) addBodies(node ast.Node) {
	add := func(name, value ast.Expr) {
		if literal, ok := value.(*ast.FuncLit); ok && literal.Body != nil && g.objectOf(name) != nil {
			g.bodies[g.objectOf(name)] = append(g.bodies[g.objectOf(name)], literal.Body)
		}
	}
	switch node := node.(type) {
	case *ast.FuncDecl:
		add(node.Name, &ast.FuncLit{Type: node.Type, Body: node.Body})
	case *ast.AssignStmt:
		for i := range min(len(node.Lhs), len(node.Rhs)) {
			add(node.Lhs[i], node.Rhs[i])
		}
	case *ast.ValueSpec:
		for i := range min(len(node.Names), len(node.Values)) {
			add(node.Names[i], node.Values[i])
		}
	}
}

// objectOf returns what x names if x is an identifier, or nil. Every instance of a generic
// method has the same object.
func (g *callGraph) objectOf(x ast.Expr) types.Object {
	name, _ := x.(*ast.Ident)
	if method, ok := g.info.ObjectOf(name).(*types.Func); ok {
		return method.Origin()
	}
	return g.info.ObjectOf(name)
}

// reaches reports whether the function start is the function goal, or calls goal directly or indirectly.
// It skips the functions in seen, and adds to seen each function that it visits.
func (g *callGraph) reaches(start, goal types.Object, seen map[types.Object]bool) bool {
	if start == goal || seen[start] {
		return start == goal
	}
	seen[start] = true
	return slices.ContainsFunc(g.calls[start], func(name *ast.Ident) bool {
		return g.reaches(g.objectOf(name), goal, seen)
	})
}
