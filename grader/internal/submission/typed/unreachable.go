package typed

import (
	"go/ast"
	"go/constant"
	"go/token"
	"slices"
)

// IsUnreachable reports whether a constant condition keeps node from ever running, as in the body of
// "if debug" when debug is a false constant. It is true only of the outermost nodes of such code.
func (p *Package) IsUnreachable(node ast.Node) bool { return p.unreachable[node] }

// findUnreachable sets p.unreachable.
func (p *Package) findUnreachable() {
	p.unreachable = map[ast.Node]bool{}
	for _, file := range p.Syntax {
		for node := range ast.Preorder(file) {
			for _, skipped := range p.skippedParts(node) {
				p.unreachable[skipped] = true
			}
		}
	}
}

// skippedParts returns the direct children of node that a constant condition keeps from running.
func (p *Package) skippedParts(node ast.Node) (parts []ast.Node) {
	switch node := node.(type) {
	case *ast.IfStmt:
		if p.isAlways(node.Cond, false) {
			return []ast.Node{node.Body}
		}
		if p.isAlways(node.Cond, true) && node.Else != nil {
			return []ast.Node{node.Else}
		}
	case *ast.ForStmt:
		if node.Cond != nil && p.isAlways(node.Cond, false) {
			return []ast.Node{node.Body}
		}
	case *ast.BinaryExpr:
		if node.Op == token.LAND && p.isAlways(node.X, false) || node.Op == token.LOR && p.isAlways(node.X, true) {
			return []ast.Node{node.Y}
		}
	case *ast.BlockStmt:
		if i := slices.IndexFunc(node.List, p.alwaysReturns); i >= 0 && !hasLabel(node) {
			for _, stmt := range node.List[i+1:] {
				parts = append(parts, stmt)
			}
		}
	}
	return parts
}

// isAlways reports whether constants alone show that a condition has the given value.
func (p *Package) isAlways(condition ast.Expr, want bool) bool {
	if value := p.Info.Types[condition].Value; value != nil && value.Kind() == constant.Bool {
		return constant.BoolVal(value) == want
	}
	switch x := ast.Unparen(condition).(type) {
	case *ast.UnaryExpr:
		return x.Op == token.NOT && p.isAlways(x.X, !want)
	case *ast.BinaryExpr:
		oneSideDecides := x.Op == token.LAND && !want || x.Op == token.LOR && want
		return oneSideDecides && (p.isAlways(x.Y, want) || p.isAlways(x.X, want))
	}
	return false
}

// alwaysReturns reports whether stmt is an if statement such as "if !debug { return }" whose body always runs.
func (p *Package) alwaysReturns(stmt ast.Stmt) bool {
	guard, ok := stmt.(*ast.IfStmt)
	if !ok || len(guard.Body.List) != 1 || !p.isAlways(guard.Cond, true) {
		return false
	}
	_, returns := guard.Body.List[0].(*ast.ReturnStmt)
	return returns
}

// hasLabel reports whether a block has a labeled statement directly within it, to which a goto could jump.
func hasLabel(block *ast.BlockStmt) bool {
	return slices.ContainsFunc(block.List, func(stmt ast.Stmt) bool {
		_, labeled := stmt.(*ast.LabeledStmt)
		return labeled
	})
}
