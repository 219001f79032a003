package findings

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
)

// checkGlobalAccumulators finds a package-level variable that the function adds to and that
// nothing resets, so that it still holds what earlier calls added.
func checkGlobalAccumulators(p *pass) {
	if p.decl.Name.Name == "init" {
		return
	}
	for use := range nodesOf[*ast.Ident](p.decl) {
		v := p.variable(use)
		if v == nil || v.Kind() != types.PackageVar {
			continue
		}
		declared, isStudents := p.pkg.Declared[v.Name()]
		if isStudents && p.addsTo(enclosing[ast.Stmt](p, use), v) && !p.isEverReset(v) {
			p.report(use, LeakedState,
				"%s is declared outside any function, on line %d, so it still holds what earlier "+
					"calls put in it; declare it inside the function, and pass it to any helper",
				v.Name(), declared.Line)
		}
	}
}

// addingMethod matches the text x.Name of a call of a method that probably adds to x.
var addingMethod = regexp.MustCompile(`(?i)\.(write|push|add|insert)`)

// addsTo reports whether stmt changes v in a way that builds on what v already holds, as
// v++, v += x, v = append(v, x) and v.WriteString(x) do.
func (p *pass) addsTo(stmt ast.Stmt, v *types.Var) bool {
	startsWithV := func(x ast.Expr) bool { return p.mentions(x, v) && p.rootVariable(x) == v }
	switch stmt := stmt.(type) {
	case *ast.IncDecStmt:
		return startsWithV(stmt.X)
	case *ast.AssignStmt:
		// Setting a map's entry counts only if the map is ranged over. Otherwise the map is a cache.
		addsEntry := isNode[*ast.IndexExpr](stmt.Lhs[0]) && p.isRangedOver(v)
		usesOldValue := stmt.Tok != token.ASSIGN || p.mentions(stmt.Rhs[0], v)
		return startsWithV(stmt.Lhs[0]) && (usesOldValue || addsEntry)
	case *ast.ExprStmt:
		call, isCall := stmt.X.(*ast.CallExpr)
		if !isCall {
			return false
		}
		if name := p.calleeName(call); name != "" {
			return name == heapPush && startsWithV(call.Args[0])
		}
		return startsWithV(call.Fun) && addingMethod.MatchString(types.ExprString(call.Fun))
	default:
		return false
	}
}

// isRangedOver reports whether any loop in the function's file ranges over v.
func (p *pass) isRangedOver(v *types.Var) bool {
	return anyNode(p.file, func(loop *ast.RangeStmt) bool { return p.variable(loop.X) == v })
}

// isEverReset reports whether any function of the package, other than init, resets v.
func (p *pass) isEverReset(v *types.Var) bool {
	for _, decl := range p.decls {
		if decl.Name.Name != "init" && anyNode(decl, func(node ast.Node) bool { return p.resets(node, v) }) {
			return true
		}
	}
	return false
}

// resets reports whether node discards what v holds. It can do so by calling clear or v.Reset,
// or by giving v or *v a value that is a slice expression or that does not depend on v.
func (p *pass) resets(node ast.Node, v *types.Var) bool {
	switch node := node.(type) {
	case *ast.AssignStmt:
		target := node.Lhs[0]
		if star, ok := target.(*ast.StarExpr); ok {
			target = star.X
		}
		value := node.Rhs[0]
		discardsOld := isNode[*ast.SliceExpr](value) || !p.mentions(value, v)
		return node.Tok == token.ASSIGN && p.variable(target) == v && discardsOld
	case *ast.CallExpr:
		name := types.ExprString(node.Fun)
		return name == "clear" && p.mentions(node, v) || name == v.Name()+".Reset"
	default:
		return false
	}
}
