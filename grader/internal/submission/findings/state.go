package findings

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"

	"example.com/huffgrade/grader/internal/submission/inspect"
)

// accumulators finds a package-level variable that is added to and never emptied.
func accumulators(f *function) {
	if f.decl.Name.Name == "init" {
		return
	}
	for use := range each[*ast.Ident](f.decl) {
		v := f.variable(use)
		if v == nil || v.Kind() != types.PackageVar || !f.addsTo(around[ast.Stmt](f.source, use), v) || f.emptied(v) {
			continue
		}
		if at, own := f.Declared[v.Name()]; own {
			f.report(use, State, "%s is declared outside any function, on line %d, so it still holds what earlier calls put in it; declare it inside the function, and pass it to any helper",
				v.Name(), at.Line)
		}
	}
}

var adder = regexp.MustCompile(`(?i)\.(write|push|add|insert)`)

func (f *function) addsTo(stmt ast.Stmt, v *types.Var) bool {
	rooted := func(x ast.Expr) bool { return f.mentions(x, v) && f.variable(inspect.RootIdent(x)) == v }
	switch stmt := stmt.(type) {
	case *ast.IncDecStmt:
		return rooted(stmt.X)
	case *ast.AssignStmt:
		// A map that is only looked up in is a cache.
		_, entry := stmt.Lhs[0].(*ast.IndexExpr)
		entry = entry && some(f.file, func(loop *ast.RangeStmt) bool { return f.variable(loop.X) == v })
		return rooted(stmt.Lhs[0]) && (stmt.Tok != token.ASSIGN || entry || f.mentions(stmt.Rhs[0], v))
	case *ast.ExprStmt:
		call, name := f.called(stmt.X)
		return call != nil && (name == "" && rooted(call.Fun) && adder.MatchString(types.ExprString(call.Fun)) || name == "container/heap.Push" && rooted(call.Args[0]))
	}
	return false
}

// emptied reports whether some function starts v afresh.
func (f *function) emptied(v *types.Var) bool {
	for _, decl := range f.decls {
		if decl.Name.Name != "init" && some(decl, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.AssignStmt:
				_, cut := node.Rhs[0].(*ast.SliceExpr)
				target := node.Lhs[0]
				if pointed, ok := target.(*ast.StarExpr); ok {
					target = pointed.X
				}
				return node.Tok == token.ASSIGN && f.variable(target) == v && (cut || !f.mentions(node.Rhs[0], v))
			case *ast.CallExpr:
				name := types.ExprString(node.Fun)
				return name == "clear" && f.mentions(node, v) || name == v.Name()+".Reset"
			}
			return false
		}) {
			return true
		}
	}
	return false
}
