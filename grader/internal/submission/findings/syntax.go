package findings

// This file holds the queries that need only a syntax tree.

import (
	"go/ast"
	"go/token"
	"iter"
	"slices"
)

// nodesOf yields every node of type T within root, including root itself, in source order.
func nodesOf[T ast.Node](root ast.Node) iter.Seq[T] {
	return func(yield func(T) bool) {
		for node := range ast.Preorder(root) {
			if match, ok := node.(T); ok && !yield(match) {
				return
			}
		}
	}
}

// anyNode reports whether root is or contains a node of type T that matches.
func anyNode[T ast.Node](root ast.Node, matches func(T) bool) bool {
	for node := range nodesOf[T](root) {
		if matches(node) {
			return true
		}
	}
	return false
}

// isNode reports whether node has the type T.
func isNode[T ast.Node](node ast.Node) bool {
	_, ok := node.(T)
	return ok
}

// contains reports whether pos is within the source of node.
func contains(node ast.Node, pos token.Pos) bool { return node.Pos() <= pos && pos < node.End() }

// isLiteral reports whether x is a literal that is written exactly as one of the texts.
func isLiteral(x ast.Expr, texts ...string) bool {
	literal, ok := x.(*ast.BasicLit)
	return ok && slices.Contains(texts, literal.Value)
}

// isAddressOf reports whether node is an expression of the form &x.
func isAddressOf(node ast.Node) bool {
	unary, ok := node.(*ast.UnaryExpr)
	return ok && unary.Op == token.AND
}

// singleTarget returns the left side of node, if node is an assignment to exactly one
// expression. Otherwise it returns nil.
func singleTarget(node ast.Node) ast.Expr {
	if stmt, ok := node.(*ast.AssignStmt); ok && len(stmt.Lhs) == 1 {
		return stmt.Lhs[0]
	}
	return nil
}
