package findings

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// checkShadowing finds a := that declares a new variable where the student meant to assign
// to an outer variable with the same name.
func checkShadowing(p *pass) {
	for stmt := range nodesOf[*ast.AssignStmt](p.decl) {
		if stmt.Tok != token.DEFINE {
			continue
		}
		for i, target := range stmt.Lhs {
			outer := p.shadowedVariable(stmt, target)
			value := stmt.Rhs[min(i, len(stmt.Rhs)-1)]
			if outer == nil || p.variable(value) == outer { // x := x is a deliberate copy.
				continue
			}
			if p.stallsLoop(stmt, outer, value) || p.staysZero(stmt, outer) {
				p.reportShadowing(stmt, outer)
			}
		}
	}
}

// reportShadowing reports that stmt shadows the variable outer.
func (p *pass) reportShadowing(stmt *ast.AssignStmt, outer *types.Var) {
	fix := "write = in place of :="
	if len(stmt.Lhs) > 1 {
		fix = "declare any new names with var first, and " + fix
	}
	p.report(stmt, AnyFailure, "the := here makes a second variable called %s, which ends with this block, "+
		"so the one from line %d does not change; %s", outer.Name(), p.lineOf(outer.Pos()), fix)
}

// shadowedVariable returns the variable that is shadowed by target, a name on the left of the
// := statement stmt. It returns nil unless that variable is local and has the same type as target.
func (p *pass) shadowedVariable(stmt *ast.AssignStmt, target ast.Expr) *types.Var {
	name, _ := target.(*ast.Ident)
	inner, isNew := p.info.Defs[name].(*types.Var)
	if !isNew || inner.Parent() == nil {
		return nil
	}
	_, shadowed := inner.Parent().Parent().LookupParent(name.Name, stmt.Pos())
	outer, ok := shadowed.(*types.Var)
	if !ok || !contains(p.decl, outer.Pos()) || !types.Identical(inner.Type(), outer.Type()) {
		return nil
	}
	return outer
}

// stallsLoop reports whether a loop around stmt needs the variable outer to change, and never
// changes it. value is what stmt gives to the variable that shadows outer.
func (p *pass) stallsLoop(stmt *ast.AssignStmt, outer *types.Var, value ast.Expr) bool {
	looksLikeUpdate := p.mentions(value, outer) // as in sum := sum + x
	return slices.ContainsFunc(p.loopsSharing(stmt, outer), func(loop ast.Node) bool {
		if p.mayAssign(loop, outer) {
			return false
		}
		if loop, ok := loop.(*ast.ForStmt); ok && loop.Cond != nil && p.mentions(loop.Cond, outer) {
			return looksLikeUpdate || !p.conditionCanChange(loop)
		}
		walksStructure := hasUnderlying[*types.Pointer](outer.Type()) // as in node := node.next
		return looksLikeUpdate && (walksStructure || p.isReturnedAfter(loop, outer))
	})
}

// conditionCanChange reports whether a loop may assign to any variable in its own condition.
func (p *pass) conditionCanChange(loop *ast.ForStmt) bool {
	return anyNode(loop.Cond, func(name *ast.Ident) bool {
		v := p.variable(name)
		return v != nil && p.mayAssign(loop, v)
	})
}

// isReturnedAfter reports whether a return statement after node has v as one of its results.
func (p *pass) isReturnedAfter(node ast.Node, v *types.Var) bool {
	isV := func(x ast.Expr) bool { return p.variable(x) == v }
	return anyNode(p.decl, func(stmt *ast.ReturnStmt) bool {
		return stmt.Pos() > node.End() && slices.ContainsFunc(stmt.Results, isV)
	})
}

// staysZero reports whether the variable outer is read after stmt, although nothing ever gives
// it a value. It is false for a struct, which a call of one of its methods could fill.
func (p *pass) staysZero(stmt ast.Stmt, outer *types.Var) bool {
	if !p.startsAsZero(outer) || hasUnderlying[*types.Struct](outer.Type()) || p.mayAssign(p.decl, outer) {
		return false
	}
	return !p.returnsInnerError(stmt, outer) && p.firstUseAfter(stmt, outer) != nil
}

// startsAsZero reports whether v is a named result, or is declared with var and no value.
func (p *pass) startsAsZero(v *types.Var) bool {
	return v.Kind() == types.ResultVar ||
		anyNode(p.decl, func(spec *ast.ValueSpec) bool { return contains(spec, v.Pos()) && spec.Values == nil })
}

// returnsInnerError reports whether outer is an error, and the block around stmt returns the
// variable that shadows it. Go programmers shadow an error in that way on purpose.
func (p *pass) returnsInnerError(stmt ast.Stmt, outer *types.Var) bool {
	if outer.Type().String() != "error" {
		return false
	}
	isInner := func(name *ast.Ident) bool { return name.Name == outer.Name() && p.info.Uses[name] != outer }
	block := enclosing[*ast.BlockStmt](p, stmt)
	return anyNode(block, func(result *ast.ReturnStmt) bool { return anyNode(result, isInner) })
}
