package findings

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// shadows finds a := that makes a new variable where the outer one was to change.
func shadows(f *function) {
	for stmt := range each[*ast.AssignStmt](f.decl) {
		for i, x := range stmt.Lhs {
			name, _ := x.(*ast.Ident)
			inner, isNew := f.Defs[name].(*types.Var)
			if stmt.Tok != token.DEFINE || !isNew || inner.Parent() == nil {
				continue
			}
			_, hidden := inner.Parent().Parent().LookupParent(name.Name, stmt.Pos())
			outer, ok := hidden.(*types.Var)
			right := stmt.Rhs[min(i, len(stmt.Rhs)-1)]
			if !ok || !holds(f.decl, outer.Pos()) || !types.Identical(inner.Type(), outer.Type()) || f.variable(right) == outer {
				continue
			}
			if f.holdsBack(stmt, outer, right) || f.staysZero(stmt, outer) {
				mend := "write = in place of :="
				if len(stmt.Lhs) > 1 {
					mend = "declare any new names with var first, and " + mend
				}
				f.report(stmt, Any, "the := here makes a second variable called %s, which ends with this block, so the one from line %d does not change; %s",
					name.Name, f.Fset.Position(outer.Pos()).Line, mend)
			}
		}
	}
}

// holdsBack reports whether a loop around stmt needs outer to advance, and it never does.
func (f *function) holdsBack(stmt *ast.AssignStmt, outer *types.Var, right ast.Expr) bool {
	fed := f.mentions(right, outer)
	return slices.ContainsFunc(f.loopsAround(stmt, outer), func(loop ast.Node) bool {
		if f.assigns(loop, outer) {
			return false
		}
		if loop, ok := loop.(*ast.ForStmt); ok && loop.Cond != nil && f.mentions(loop.Cond, outer) {
			return fed || !some(loop.Cond, func(name *ast.Ident) bool { return f.variable(name) != nil && f.assigns(loop, f.variable(name)) })
		}
		_, walks := outer.Type().Underlying().(*types.Pointer)
		returned := some(f.decl, func(r *ast.ReturnStmt) bool {
			return r.Pos() > loop.End() && slices.ContainsFunc(r.Results, func(x ast.Expr) bool { return f.variable(x) == outer })
		})
		return fed && (walks || returned)
	})
}

// staysZero reports whether outer is read after stmt, though it is never given a value.
func (f *function) staysZero(stmt ast.Stmt, outer *types.Var) bool {
	bare := outer.Kind() == types.ResultVar || some(f.decl, func(spec *ast.ValueSpec) bool { return holds(spec, outer.Pos()) && spec.Values == nil })
	_, isStruct := outer.Type().Underlying().(*types.Struct)
	// An error is shadowed on purpose where the block returns it.
	handled := outer.Type().String() == "error" && some(around[*ast.BlockStmt](f.source, stmt), func(r *ast.ReturnStmt) bool {
		return some(r, func(name *ast.Ident) bool { return name.Name == outer.Name() && f.Uses[name] != outer })
	})
	return bare && !isStruct && !handled && !f.assigns(f.decl, outer) &&
		some(f.decl, func(name *ast.Ident) bool { return name.Pos() > stmt.End() && f.Uses[name] == outer })
}
