package findings

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
)

// A change is a statement that changes a variable itself, and not what it points to.
type change struct {
	stmt   ast.Stmt
	target ast.Expr
	v      *types.Var
	field  *types.Var // of v, if only that changes
	method bool       // it calls one of target's
}

// lostChanges finds a change to a copy, where the original was meant.
func lostChanges(f *function) {
	changes := f.changes()
	for _, c := range changes {
		name, target, owner := c.v.Name(), types.ExprString(c.target), f.owner(c.v)
		_, isStruct := c.v.Type().Underlying().(*types.Struct)
		typeName := types.TypeString(c.v.Type(), func(p *types.Package) string {
			if p == c.v.Pkg() {
				return ""
			}
			return p.Name()
		})
		lost := f.resizes(c) || !f.readLater(c, changes)
		switch kind := c.v.Kind(); {
		case !lost:
		case kind == types.RecvVar && !is[*types.Pointer](f.source, f.decl.Recv.List[0].Type):
			mend := ""
			if !isStruct {
				mend = ", and assign to *" + name
			}
			f.report(c.stmt, Any, "%s has a value receiver, so this changes a copy of %s that is lost when %[1]s returns; make the receiver (%[2]s *%s)%s",
				owner, name, typeName, mend)
		case kind == types.ParamVar && f.decl.Recv == nil && f.decl.Name.IsExported() && owner == f.decl.Name.Name:
			// Its signature is not the student's to change.
		case kind == types.ParamVar && isStruct:
			f.report(c.stmt, Any, "%s gets a copy of the struct %s, so the caller never sees this change; make the parameter %[2]s *%s, and pass a pointer",
				owner, name, typeName)
		case kind == types.ParamVar:
			f.report(c.stmt, Any, "this changes only %s's own copy of the parameter %s, so the caller never sees it; return the new %[2]s and store it, or pass a pointer to it",
				owner, name)
		case f.resizes(c) && f.aliasOf(c.v) != nil && !some(f.decl, func(stmt *ast.AssignStmt) bool {
			return types.ExprString(stmt.Lhs[0]) == types.ExprString(f.aliasOf(c.v))
		}):
			f.report(c.stmt, Any, "%s is a copy of %s, which keeps its old length; assign to %[2]s itself", name, types.ExprString(f.aliasOf(c.v)))
		case isStruct && (c.field != nil || c.method) && f.copyOf(c.v) != nil:
			f.report(c.stmt, Any, "%s is a copy of an item of %s, so the change to %s is lost; change the item itself, by its index, or store the copy back",
				name, types.ExprString(f.copyOf(c.v)), target)
		}
	}
}

func (f *function) changes() (all []change) {
	for stmt := range each[ast.Stmt](f.decl) {
		var targets []ast.Expr
		method := false
		switch stmt := stmt.(type) {
		case *ast.AssignStmt:
			if stmt.Tok != token.DEFINE {
				targets = stmt.Lhs
			}
		case *ast.IncDecStmt:
			targets = []ast.Expr{stmt.X}
		case *ast.ExprStmt:
			if call, ok := stmt.X.(*ast.CallExpr); ok && f.changesReceiver(call) {
				targets, method = []ast.Expr{call.Fun.(*ast.SelectorExpr).X}, true
			}
		}
		for _, target := range targets {
			if v, field := f.within(target); v != nil {
				all = append(all, change{stmt, target, v, field, method})
			}
		}
	}
	return all
}

// within returns the variable that holds x, with no pointer between, and its field that does.
func (f *function) within(x ast.Expr) (v, field *types.Var) {
	selector, ok := x.(*ast.SelectorExpr)
	if !ok {
		return f.variable(x), nil
	}
	selected := f.Selections[selector]
	if selected == nil || selected.Indirect() {
		return nil, nil
	}
	v, field = f.within(selector.X)
	outer, _ := selected.Obj().(*types.Var)
	return v, cmp.Or(field, outer)
}

// changesReceiver reports whether call takes the address of a value in order to change it.
func (f *function) changesReceiver(call *ast.CallExpr) bool {
	selector, ok := call.Fun.(*ast.SelectorExpr)
	if !ok || f.Selections[selector] == nil || f.Selections[selector].Indirect() || f.callee(call) == nil {
		return false
	}
	receiver := f.callee(call).Signature().Recv()
	if _, ok := receiver.Type().(*types.Pointer); !ok || is[*types.Pointer](f.source, selector.X) {
		return false
	}
	decl := f.decls[f.callee(call)]
	return decl == nil || some(decl, func(stmt *ast.AssignStmt) bool {
		switch x := stmt.Lhs[0].(type) {
		case *ast.SelectorExpr:
			return f.variable(x.X) == receiver
		case *ast.StarExpr:
			return f.variable(x.X) == receiver
		}
		return false
	})
}

// owner names the function whose parameter v is.
func (f *function) owner(v *types.Var) string {
	for literal := range each[*ast.FuncLit](f.decl) {
		if holds(literal.Type, v.Pos()) {
			if stmt, ok := f.parents[literal].(*ast.AssignStmt); ok {
				return types.ExprString(stmt.Lhs[0])
			}
			return "the function"
		}
	}
	return f.decl.Name.Name
}

var resizer = regexp.MustCompile(`(?i)push|pop|insert|enqueue|dequeue|extract`)

// resizes recognises a push or a pop, whose caller needs the new length whatever else it does with it.
func (f *function) resizes(c change) bool {
	stmt, ok := c.stmt.(*ast.AssignStmt)
	if !ok || !resizer.MatchString(f.owner(c.v)) || !is[*types.Slice](f.source, c.target) || len(f.loopsAround(stmt, c.v)) > 0 {
		return false
	}
	_, name := f.called(stmt.Rhs[0])
	_, cuts := stmt.Rhs[0].(*ast.SliceExpr)
	handedOn := some(f.decl, func(use *ast.Ident) bool {
		var x ast.Expr = use
		if selector, ok := f.parents[use].(*ast.SelectorExpr); ok && c.field != nil && f.Uses[selector.Sel] == c.field {
			x = selector
		}
		if f.Uses[use] != c.v || use.Pos() < stmt.End() {
			return false
		}
		switch parent := f.parents[x].(type) {
		case *ast.IndexExpr:
			return false
		case *ast.SelectorExpr, *ast.CallExpr:
			_, alone := around[ast.Stmt](f.source, parent).(*ast.ExprStmt)
			return !alone && !f.basic(around[*ast.CallExpr](f.source, x), types.IsInteger|types.IsBoolean)
		}
		return true
	})
	return (cuts || name == "append") && !handedOn
}

// readLater reports whether anything could depend on a change, besides more changes.
func (f *function) readLater(c change, all []change) bool {
	from, to := c.stmt.End(), f.decl.End()
	if block, ok := f.parents[c.stmt].(*ast.BlockStmt); ok && isReturn(block.List[len(block.List)-1]) {
		to = block.End()
	} else if loops := f.loopsAround(c.stmt, c.v); len(loops) > 0 {
		from = loops[len(loops)-1].Pos()
	}
	read, recurs := false, false
	for use := range each[*ast.Ident](f.decl) {
		selector, _ := f.parents[use].(*ast.SelectorExpr)
		literal := around[*ast.FuncLit](f.source, use)
		switch {
		case f.Uses[use] != c.v:
		case literal != nil && !holds(literal, c.v.Pos()), isAddress(f.parents[use]):
			return true
		case selector != nil && c.field != nil && f.Selections[selector] != nil && f.Selections[selector].Kind() == types.FieldVal && f.Uses[selector.Sel] != c.field:
		case slices.ContainsFunc(all, func(other change) bool { return other.v == c.v && holds(other.stmt, use.Pos()) && onlyChanges(other) }):
		case f.passedOn(use, c.v):
			recurs = recurs || from <= use.Pos() && use.Pos() < to
		case from <= use.Pos() && use.Pos() < to:
			return true
		default:
			read = true
		}
	}
	return read && recurs
}

// onlyChanges is false if the statement has other results too.
func onlyChanges(c change) bool {
	stmt, ok := c.stmt.(*ast.AssignStmt)
	return !ok || len(stmt.Lhs) == 1
}

func isReturn(stmt ast.Stmt) bool {
	_, ok := stmt.(*ast.ReturnStmt)
	return ok
}

func isAddress(node ast.Node) bool {
	x, ok := node.(*ast.UnaryExpr)
	return ok && x.Op == token.AND
}

// passedOn reports whether use only gives v to the next level of a recursion, as v again.
func (f *function) passedOn(use *ast.Ident, v *types.Var) bool {
	if selector, ok := f.parents[use].(*ast.SelectorExpr); ok {
		return v.Kind() == types.RecvVar && f.Uses[selector.Sel] == f.Defs[f.decl.Name]
	}
	call, ok := f.parents[use].(*ast.CallExpr)
	if !ok || v.Kind() != types.ParamVar || types.ExprString(call.Fun) != f.owner(v) || !is[*types.Signature](f.source, call.Fun) {
		return false
	}
	params, i := f.TypeOf(call.Fun).Underlying().(*types.Signature).Params(), slices.Index(call.Args, ast.Expr(use))
	return 0 <= i && i < params.Len() && types.Identical(params.At(i).Type(), v.Type()) && (params.At(i) == v || f.callee(call) == nil)
}

// copyOf returns the slice or map from which the local variable v was copied, or nil.
func (f *function) copyOf(v *types.Var) ast.Expr {
	for name := range each[*ast.Ident](f.decl) {
		if f.Defs[name] != v {
			continue
		}
		switch stmt := f.parents[name].(type) {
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

// aliasOf returns the *p or the p.field from which the local variable v was copied, or nil.
func (f *function) aliasOf(v *types.Var) ast.Expr {
	for stmt := range each[*ast.AssignStmt](f.decl) {
		if name, _ := stmt.Lhs[0].(*ast.Ident); f.Defs[name] == v {
			switch from := stmt.Rhs[0].(type) {
			case *ast.StarExpr, *ast.SelectorExpr:
				return from
			}
		}
	}
	return nil
}
