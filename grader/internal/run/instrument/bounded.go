package instrument

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"example.com/huffgrade/grader/internal/submission/inspect"
)

// isBounded reports whether a loop is certain to end, however long it may take. That is so of a range
// loop, and of a loop such as "for i := 0; i < n; i++" in which nothing else changes i or n.
func (r *rewriter) isBounded(stmt ast.Stmt) bool {
	loop, isFor := stmt.(*ast.ForStmt)
	if !isFor {
		return true
	}
	condition, ok := ast.Unparen(loop.Cond).(*ast.BinaryExpr)
	if !ok {
		return false
	}
	update, rest := loop.Post, loop.Body.List
	if last := len(rest) - 1; update == nil && last >= 0 && !hasContinue(loop.Body) {
		update, rest = rest[last], rest[:last]
	}
	counter, increases := r.counterOf(update)
	compared, _ := condition.X.(*ast.Ident)
	if counter == nil || compared == nil || compared.Name != counter.Name {
		return false
	}
	endsGoingUp := condition.Op == token.LSS || condition.Op == token.LEQ
	endsGoingDown := condition.Op == token.GTR || condition.Op == token.GEQ
	if increases && !endsGoingUp || !increases && !endsGoingDown {
		return false
	}
	return !slices.ContainsFunc(rest, func(stmt ast.Stmt) bool { return assignsAnyOf(stmt, condition) })
}

// counterOf returns the variable to which a statement such as i++ or i -= 2 adds a constant, and whether
// it goes up. It returns nil for any other statement, or if the variable could easily wrap around.
func (r *rewriter) counterOf(update ast.Stmt) (counter *ast.Ident, increases bool) {
	switch update := update.(type) {
	case *ast.IncDecStmt:
		counter, _ = update.X.(*ast.Ident)
		increases = update.Tok == token.INC
	case *ast.AssignStmt:
		step, isLiteral := update.Rhs[0].(*ast.BasicLit)
		if isLiteral && step.Value != "0" && (update.Tok == token.ADD_ASSIGN || update.Tok == token.SUB_ASSIGN) {
			counter, _ = update.Lhs[0].(*ast.Ident)
			increases = update.Tok == token.ADD_ASSIGN
		}
	}
	if counter == nil {
		return nil, false
	}
	if t, known := r.pkg.Underlying(counter).(*types.Basic); known && t.Kind() != types.Int && t.Kind() != types.Int64 {
		return nil, false
	}
	return counter, increases
}

// hasContinue reports whether there is a continue statement anywhere in body.
func hasContinue(body *ast.BlockStmt) bool {
	for node := range ast.Preorder(body) {
		if branch, ok := node.(*ast.BranchStmt); ok && branch.Tok == token.CONTINUE {
			return true
		}
	}
	return false
}

// assignsAnyOf reports whether stmt assigns to a variable that a condition mentions, or to a field
// of one. Assigning to an item, as in s[i] = x, does not count, since it changes no length.
func assignsAnyOf(stmt ast.Stmt, condition ast.Expr) bool {
	mentioned := map[string]bool{}
	for node := range ast.Preorder(condition) {
		if name, ok := node.(*ast.Ident); ok {
			mentioned[name.Name] = true
		}
	}
	for node := range ast.Preorder(stmt) {
		for _, target := range inspect.AssignedExprs(node) {
			_, isItem := target.(*ast.IndexExpr)
			if root := inspect.RootIdent(target); root != nil && !isItem && mentioned[root.Name] {
				return true
			}
		}
	}
	return false
}
