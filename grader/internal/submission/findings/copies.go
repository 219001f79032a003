package findings

import (
	"go/ast"
	"go/types"
)

// checkChangedCopies finds a change to a copy where the student meant to change the original.
// The copy is a value receiver, a parameter, or a local variable that was copied from elsewhere.
func checkChangedCopies(p *pass) {
	mutations := p.mutations()
	for _, m := range mutations {
		if !p.isUnsavedResize(m) && p.isObserved(m, mutations) {
			continue
		}
		switch kind := m.variable.Kind(); {
		case kind == types.RecvVar && !p.isPointer(p.decl.Recv.List[0].Type):
			p.reportChangedReceiver(m)
		case kind == types.ParamVar:
			p.reportChangedParam(m)
		default:
			p.reportChangedLocal(m)
		}
	}
}

// reportChangedReceiver reports a lost change to a value receiver.
func (p *pass) reportChangedReceiver(m mutation) {
	v := m.variable
	extraFix := ""
	if !hasUnderlying[*types.Struct](v.Type()) {
		extraFix = ", and assign to *" + v.Name()
	}
	p.report(m.stmt, AnyFailure,
		"%s has a value receiver, so this changes a copy of %s that is lost when %[1]s returns; "+
			"make the receiver (%[2]s *%s)%s", p.declaringFuncName(v), v.Name(), typeName(v), extraFix)
}

// reportChangedParam reports a lost change to a parameter. It reports nothing for a parameter
// of an exported function, because the course fixes the signature and the student cannot change it.
func (p *pass) reportChangedParam(m mutation) {
	v := m.variable
	function := p.declaringFuncName(v)
	if p.decl.Recv == nil && p.decl.Name.IsExported() && function == p.decl.Name.Name {
		return
	}
	if hasUnderlying[*types.Struct](v.Type()) {
		p.report(m.stmt, AnyFailure, "%s gets a copy of the struct %s, so the caller never sees this change; "+
			"make the parameter %[2]s *%s, and pass a pointer", function, v.Name(), typeName(v))
		return
	}
	p.report(m.stmt, AnyFailure, "this changes only %s's own copy of the parameter %s, so the caller never sees it; "+
		"return the new %[2]s and store it, or pass a pointer to it", function, v.Name())
}

// reportChangedLocal reports a lost change to a local variable, if the variable is a copy
// of a slice that is held elsewhere, or a copy of a struct in a slice or a map.
func (p *pass) reportChangedLocal(m mutation) {
	v := m.variable
	if original := p.copiedExpr(v); original != nil && p.isUnsavedResize(m) && !p.assignsToExpr(original) {
		p.report(m.stmt, AnyFailure, "%s is a copy of %s, which keeps its old length; assign to %[2]s itself",
			v.Name(), types.ExprString(original))
		return
	}
	changesPartOfStruct := hasUnderlying[*types.Struct](v.Type()) && (m.field != nil || m.byMethod)
	if container := p.sourceContainer(v); container != nil && changesPartOfStruct {
		p.report(m.stmt, AnyFailure, "%s is a copy of an item of %s, so the change to %s is lost; "+
			"change the item itself, by its index, or store the copy back",
			v.Name(), types.ExprString(container), types.ExprString(m.target))
	}
}

// typeName returns the type of v as it is written in the package that declares v.
func typeName(v *types.Var) string {
	return types.TypeString(v.Type(), func(pkg *types.Package) string {
		if pkg == v.Pkg() {
			return ""
		}
		return pkg.Name()
	})
}

// declaringFuncName returns the name of the function that declares v. For a parameter of a function
// literal, that is the variable to which the literal is assigned, or else the words "the function".
func (p *pass) declaringFuncName(v *types.Var) string {
	for literal := range nodesOf[*ast.FuncLit](p.decl) {
		if !contains(literal.Type, v.Pos()) {
			continue
		}
		if stmt, ok := p.parents[literal].(*ast.AssignStmt); ok {
			return types.ExprString(stmt.Lhs[0])
		}
		return "the function"
	}
	return p.decl.Name.Name
}

// sourceContainer returns xs if the local variable v is declared by "v := xs[i]" or by a
// range over xs. Otherwise it returns nil.
func (p *pass) sourceContainer(v *types.Var) ast.Expr {
	for name := range nodesOf[*ast.Ident](p.decl) {
		if p.info.Defs[name] != v {
			continue
		}
		switch stmt := p.parents[name].(type) {
		case *ast.RangeStmt:
			return stmt.X
		case *ast.AssignStmt:
			if item, ok := stmt.Rhs[0].(*ast.IndexExpr); ok && len(stmt.Rhs) == 1 {
				return item.X
			}
		}
	}
	return nil
}

// copiedExpr returns the right side of "v := *p" or "v := p.field", if the local variable
// v is declared in one of those ways. Otherwise it returns nil.
func (p *pass) copiedExpr(v *types.Var) ast.Expr {
	for stmt := range nodesOf[*ast.AssignStmt](p.decl) {
		name, _ := stmt.Lhs[0].(*ast.Ident)
		value := stmt.Rhs[0]
		if p.info.Defs[name] == v && (isNode[*ast.StarExpr](value) || isNode[*ast.SelectorExpr](value)) {
			return value
		}
	}
	return nil
}

// assignsToExpr reports whether the function has an assignment whose first target is written like x.
func (p *pass) assignsToExpr(x ast.Expr) bool {
	text := types.ExprString(x)
	return anyNode(p.decl, func(stmt *ast.AssignStmt) bool { return types.ExprString(stmt.Lhs[0]) == text })
}
