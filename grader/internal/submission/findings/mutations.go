package findings

// This file finds the statements that change a variable, and works out whether any code
// can see the change. checkChangedCopies reports the changes that no code can see.

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
)

// A mutation is a statement that changes a variable itself, and not something that the variable points to.
type mutation struct {
	stmt     ast.Stmt
	target   ast.Expr   // the expression that changes, such as v or v.a.b
	variable *types.Var // the variable that holds target
	field    *types.Var // the field of variable that holds target, or nil if target is the whole variable
	byMethod bool       // stmt calls a method of target, and is not an assignment
}

// mutations returns, in source order, each change that the function makes to a variable or to one of its fields: an
// assignment other than :=, an increment, a decrement, or a call of a method that changes its receiver. It leaves
// out changes through a pointer or an index. A statement with several targets gives one mutation for each.
func (p *pass) mutations() []mutation {
	var all []mutation
	for stmt := range nodesOf[ast.Stmt](p.decl) {
		for _, target := range p.changedExprs(stmt) {
			if v, field := p.storageOf(target); v != nil {
				byMethod := isNode[*ast.ExprStmt](stmt)
				all = append(all, mutation{stmt: stmt, target: target, variable: v, field: field, byMethod: byMethod})
			}
		}
	}
	return all
}

// changedExprs returns the expressions that a statement assigns to, increments, decrements,
// or changes by calling a method. It returns nil for a := statement.
func (p *pass) changedExprs(stmt ast.Stmt) []ast.Expr {
	switch stmt := stmt.(type) {
	case *ast.AssignStmt:
		if stmt.Tok != token.DEFINE {
			return stmt.Lhs
		}
	case *ast.IncDecStmt:
		return []ast.Expr{stmt.X}
	case *ast.ExprStmt:
		if call, ok := stmt.X.(*ast.CallExpr); ok && p.changesReceiver(call) {
			return []ast.Expr{call.Fun.(*ast.SelectorExpr).X}
		}
	}
	return nil
}

// storageOf returns the variable whose own memory holds x, and the field of that variable
// that holds x: v and a for v.a.b, or v and nil for v. It returns nil twice if x is not
// a variable or a field, or is reached through a pointer.
func (p *pass) storageOf(x ast.Expr) (v, field *types.Var) {
	selector, ok := x.(*ast.SelectorExpr)
	if !ok {
		return p.variable(x), nil
	}
	selection := p.info.Selections[selector]
	if selection == nil || selection.Indirect() {
		return nil, nil
	}
	v, field = p.storageOf(selector.X)
	selected, _ := selection.Obj().(*types.Var)
	return v, cmp.Or(field, selected)
}

// changesReceiver reports whether call is v.M(…), where v is not a pointer, and M has a pointer
// receiver and assigns through it. A method from another package is assumed to assign.
func (p *pass) changesReceiver(call *ast.CallExpr) bool {
	selector, ok := call.Fun.(*ast.SelectorExpr)
	if !ok {
		return false
	}
	selection := p.info.Selections[selector]
	method := p.callee(call)
	if selection == nil || selection.Indirect() || method == nil || p.isPointer(selector.X) {
		return false
	}
	receiver := method.Signature().Recv()
	if _, isPointer := receiver.Type().(*types.Pointer); !isPointer {
		return false
	}
	decl := p.decls[method]
	return decl == nil || anyNode(decl, func(stmt *ast.AssignStmt) bool {
		switch target := stmt.Lhs[0].(type) {
		case *ast.SelectorExpr:
			return p.variable(target.X) == receiver
		case *ast.StarExpr:
			return p.variable(target.X) == receiver
		default:
			return false
		}
	})
}

// resizingFuncName matches the name of a function that is meant to make a collection longer or shorter.
var resizingFuncName = regexp.MustCompile(`(?i)push|pop|insert|enqueue|dequeue|extract`)

// isUnsavedResize reports whether m appends to a slice or reslices it, in a function such as
// push or pop, and the new slice never leaves the function. The caller of such a function
// needs the new length, so the change is lost even if the function itself goes on to use it.
func (p *pass) isUnsavedResize(m mutation) bool {
	stmt, ok := m.stmt.(*ast.AssignStmt)
	if !ok || !p.isSlice(m.target) || !resizingFuncName.MatchString(p.declaringFuncName(m.variable)) {
		return false
	}
	resizes := isNode[*ast.SliceExpr](stmt.Rhs[0]) || p.calleeName(stmt.Rhs[0]) == "append"
	if !resizes || len(p.loopsSharing(stmt, m.variable)) > 0 {
		return false
	}
	return !slices.ContainsFunc(p.usesOf(m.variable), func(use *ast.Ident) bool {
		return use.Pos() >= stmt.End() && p.maySave(use, m.field)
	})
}

// maySave reports whether a use of a variable could return or store the slice that the variable
// holds. field is the field of the variable that holds the slice, or nil if the variable is the slice.
func (p *pass) maySave(use *ast.Ident, field *types.Var) bool {
	var slice ast.Expr = use
	if selector, ok := p.parents[use].(*ast.SelectorExpr); ok && field != nil && p.info.Uses[selector.Sel] == field {
		slice = selector
	}
	switch parent := p.parents[slice].(type) {
	case *ast.IndexExpr:
		return false
	case *ast.SelectorExpr, *ast.CallExpr:
		// A call cannot return the slice if its result is unused, or is a number or a bool as that of len is.
		resultUnused := isNode[*ast.ExprStmt](enclosing[ast.Stmt](p, parent))
		resultIsScalar := p.isBasic(enclosing[*ast.CallExpr](p, slice), types.IsInteger|types.IsBoolean)
		return !resultUnused && !resultIsScalar
	default:
		return true
	}
}

// isObserved reports whether any code in the function could depend on the mutation m, other
// than further mutations of the same variable. all lists every mutation in the function.
func (p *pass) isObserved(m mutation, all []mutation) bool {
	from, to := p.reachableRange(m)
	var readEarlier, passedToRecursion bool
	for _, use := range p.usesOf(m.variable) {
		if p.isCapturedOrAddressed(use, m.variable) {
			return true // The variable could then be read at any time.
		}
		if p.selectsOtherField(use, m.field) || isOnlyForMutation(use, m.variable, all) {
			continue
		}
		runsLater := from <= use.Pos() && use.Pos() < to
		switch {
		case p.isRecursiveArg(use, m.variable):
			passedToRecursion = passedToRecursion || runsLater
		case runsLater:
			return true
		default:
			readEarlier = true
		}
	}
	// A recursive call starts from the top, where the earlier reads see the changed value.
	return readEarlier && passedToRecursion
}

// reachableRange returns the part of the function's source that can run after the mutation m.
// It ends with m's block if that block returns. Otherwise it includes the loops around m.
func (p *pass) reachableRange(m mutation) (from, to token.Pos) {
	if block, ok := p.parents[m.stmt].(*ast.BlockStmt); ok && isNode[*ast.ReturnStmt](block.List[len(block.List)-1]) {
		return m.stmt.End(), block.End()
	}
	if loops := p.loopsSharing(m.stmt, m.variable); len(loops) > 0 {
		return loops[len(loops)-1].Pos(), p.decl.End()
	}
	return m.stmt.End(), p.decl.End()
}

// isCapturedOrAddressed reports whether a use of v is inside a closure that captures v, or takes v's address.
func (p *pass) isCapturedOrAddressed(use *ast.Ident, v *types.Var) bool {
	literal := enclosing[*ast.FuncLit](p, use)
	return literal != nil && !contains(literal, v.Pos()) || isAddressOf(p.parents[use])
}

// selectsOtherField reports whether a use of a struct variable selects a field other than
// the given one. It is false if field is nil.
func (p *pass) selectsOtherField(use *ast.Ident, field *types.Var) bool {
	selector, ok := p.parents[use].(*ast.SelectorExpr)
	if !ok || field == nil {
		return false
	}
	selection := p.info.Selections[selector]
	return selection != nil && selection.Kind() == types.FieldVal && p.info.Uses[selector.Sel] != field
}

// isOnlyForMutation reports whether a use of v is inside a statement among the mutations that changes v and nothing
// else, as both uses in v = v + 1 are.
func isOnlyForMutation(use *ast.Ident, v *types.Var, mutations []mutation) bool {
	return slices.ContainsFunc(mutations, func(m mutation) bool {
		assignment, isAssignment := m.stmt.(*ast.AssignStmt)
		hasOtherTargets := isAssignment && len(assignment.Lhs) > 1
		return m.variable == v && contains(m.stmt, use.Pos()) && !hasOtherTargets
	})
}

// isRecursiveArg reports whether a use of v, a receiver or a parameter, only passes v to a
// recursive call in which it becomes v again.
func (p *pass) isRecursiveArg(use *ast.Ident, v *types.Var) bool {
	if selector, ok := p.parents[use].(*ast.SelectorExpr); ok {
		return v.Kind() == types.RecvVar && p.info.Uses[selector.Sel] == p.info.Defs[p.decl.Name]
	}
	call, ok := p.parents[use].(*ast.CallExpr)
	if !ok || v.Kind() != types.ParamVar || types.ExprString(call.Fun) != p.declaringFuncName(v) {
		return false
	}
	funcType := p.info.TypeOf(call.Fun)
	if !hasUnderlying[*types.Signature](funcType) {
		return false
	}
	params := funcType.Underlying().(*types.Signature).Params()
	i := slices.Index(call.Args, ast.Expr(use))
	if i < 0 || i >= params.Len() || !types.Identical(params.At(i).Type(), v.Type()) {
		return false
	}
	// A closure calls itself through a variable, whose type has parameters of its own.
	// For a closure, a parameter of the same type has to be enough.
	isClosure := p.callee(call) == nil
	return isClosure || params.At(i) == v
}
