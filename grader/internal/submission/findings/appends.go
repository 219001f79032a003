package findings

// This file holds the checks for an append that overwrites items of another slice, because
// both slices share one array.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// isAppend reports whether call is a call of the builtin append that adds something.
func (p *pass) isAppend(call *ast.CallExpr) bool {
	return p.pkg.Builtin(call.Fun) == "append" && len(call.Args) >= 2
}

// appendedVariable returns v if call is append(v, …) and v is a variable. Otherwise it returns nil.
func (p *pass) appendedVariable(call *ast.CallExpr) *types.Var {
	if !p.isAppend(call) {
		return nil
	}
	return p.variable(call.Args[0])
}

// reportSharedArray reports that an append may write into the spare capacity of its first
// argument. consequence is a clause that says what the append may damage.
func (p *pass) reportSharedArray(call *ast.CallExpr, requires Evidence, consequence string) {
	p.report(call, requires, "append may write into the spare room of %s, %s; "+
		"copy it first, as in append(slices.Clone(%[1]s), …)", types.ExprString(call.Args[0]), consequence)
}

// checkRepeatedAppends finds two appends to the same unchanged slice, where the result of
// the first is still needed after the second may have overwritten it.
func checkRepeatedAppends(p *pass) {
	for first := range nodesOf[*ast.CallExpr](p.decl) {
		v := p.appendedVariable(first)
		if v == nil {
			continue
		}
		block := enclosing[*ast.BlockStmt](p, first)
		for second := range nodesOf[*ast.CallExpr](block) {
			if second.Pos() <= first.End() || p.appendedVariable(second) != v {
				continue
			}
			inSameCase := enclosing[*ast.CaseClause](p, first) == enclosing[*ast.CaseClause](p, second)
			if inSameCase && !p.mayAssign(block, v) && p.isNeededAfter(first, second) {
				p.reportSharedArray(second, AnyFailure, "and overwrite what the append before it added")
			}
		}
	}
}

// isNeededAfter takes two calls of append, and reports whether the result of the first call is still in use after
// the second: in a variable that is read later, or in a struct, map or slice.
func (p *pass) isNeededAfter(first, second *ast.CallExpr) bool {
	switch parent := p.parents[first].(type) {
	case *ast.AssignStmt:
		result := p.variable(parent.Lhs[max(0, slices.Index(parent.Rhs, ast.Expr(first)))])
		if result == nil || p.variable(singleTarget(p.parents[second])) == result {
			return false
		}
		return p.firstUseAfter(second, result) != nil
	case *ast.CallExpr:
		if param := p.calleeParam(parent, slices.Index(parent.Args, ast.Expr(first))); param != nil {
			storesParam := func(use *ast.Ident) bool { return p.info.Uses[use] == param && p.isStored(use) }
			return anyNode(p.calleeDecl(parent), storesParam)
		}
	}
	return p.isStored(first)
}

// isStored reports whether the slice x is put into a struct, a map or another slice, without being copied.
func (p *pass) isStored(x ast.Expr) bool {
	switch parent := p.parents[x].(type) {
	case *ast.CompositeLit, *ast.KeyValueExpr:
		return true
	case *ast.CallExpr:
		return p.isAppend(parent) && x != parent.Args[0] && !parent.Ellipsis.IsValid()
	case *ast.AssignStmt:
		return parent.Tok == token.ASSIGN && slices.Contains(parent.Rhs, x) && p.variable(parent.Lhs[0]) == nil
	default:
		return false
	}
}

// checkAppendToField finds an append to a slice in a struct's field, where the result goes
// somewhere other than back into that field.
func checkAppendToField(p *pass) {
	for call := range nodesOf[*ast.CallExpr](p.decl) {
		if !p.isAppend(call) || !p.isFieldValue(call.Args[0]) {
			continue
		}
		target := singleTarget(p.parents[call])
		storedBack := target != nil && types.ExprString(target) == types.ExprString(call.Args[0])
		if !storedBack {
			p.reportSharedArray(call, FailureAfterCall, "which other values still use")
		}
	}
}

// isFieldValue reports whether x selects a field, or calls a function of the student's that
// can return a field without copying it.
func (p *pass) isFieldValue(x ast.Expr) bool {
	selectsField := func(x ast.Expr) bool {
		selector, ok := x.(*ast.SelectorExpr)
		return ok && p.info.Selections[selector] != nil
	}
	call, isCall := x.(*ast.CallExpr)
	if !isCall {
		return selectsField(x)
	}
	decl := p.calleeDecl(call)
	return decl != nil && anyNode(decl, func(stmt *ast.ReturnStmt) bool {
		return len(stmt.Results) == 1 && selectsField(stmt.Results[0])
	})
}

// checkOverwrittenTail finds an append to s[:i] that overwrites s[i], where s[i:] is used afterwards.
func checkOverwrittenTail(p *pass) {
	for call := range nodesOf[*ast.CallExpr](p.decl) {
		if !p.isAppend(call) || call.Ellipsis.IsValid() {
			continue
		}
		head := p.appendedSliceExpr(call)
		if head == nil || head.High == nil || head.Slice3 {
			continue
		}
		whole := types.ExprString(head.X)
		splitIndex := types.ExprString(head.High)
		tailIsUsedLater := anyNode(p.decl, func(tail *ast.SliceExpr) bool {
			return tail.Pos() > call.End() && tail.Low != nil &&
				types.ExprString(tail.X) == whole && types.ExprString(tail.Low) == splitIndex
		})
		if tailIsUsedLater {
			p.report(call, AnyFailure, "%s shares its array with %s, so this append writes over %[2]s[%s]; "+
				"use slices.Insert, or copy the first part", types.ExprString(head), whole, splitIndex)
		}
	}
}

// appendedSliceExpr returns the expression of the form s[i:j] that an append adds to, or nil.
// If the append's first argument is a variable, this is the last value assigned to it before the call.
func (p *pass) appendedSliceExpr(call *ast.CallExpr) *ast.SliceExpr {
	value := call.Args[0]
	if v := p.appendedVariable(call); v != nil {
		for stmt := range nodesOf[*ast.AssignStmt](p.decl) {
			if p.variable(stmt.Lhs[0]) == v && stmt.End() < call.Pos() {
				value = stmt.Rhs[0]
			}
		}
	}
	slice, _ := value.(*ast.SliceExpr)
	return slice
}
