package instrument

import (
	"cmp"
	"go/ast"
)

// assumedPrintBytes is what a print is taken to write if it does not return a count.
const assumedPrintBytes = 32

// guardPrints changes the statements directly within node. It makes debug code run only when no growth
// rule is being checked, and makes each print statement run only while its output would be shown.
func (r *rewriter) guardPrints(node ast.Node) {
	for _, stmt := range statements(node) {
		if r.debugCode[stmt] {
			r.editor.Wrap(stmt, r.code("if !@.Measuring {"), "}")
		}
		r.guardPrint(stmt)
	}
}

// guardPrint puts stmt behind a test of meter.ShouldPrint, if stmt is a print statement.
// When the print is skipped, its arguments are still evaluated.
func (r *rewriter) guardPrint(stmt ast.Stmt) {
	found := r.pkg.PrintIn(r.file, stmt)
	// The second copy of the arguments is not instrumented, so a function literal in
	// it would not count its steps.
	if found == nil || containsFuncLit(found.Call) {
		return
	}
	call := found.Call
	args := r.editor.Text(call.Lparen+1, cmp.Or(call.Ellipsis, call.Rparen))
	otherwise := r.code("} else { @.Discard(%s) }", args)
	if found.ReturnsCount {
		r.editor.Wrap(stmt, r.code("if @.ShouldPrint() { @.RecordPrint("), ")"+otherwise)
	} else {
		r.editor.Wrap(stmt, r.code("if @.ShouldPrint() { @.RecordPrint(%d, nil);", assumedPrintBytes), otherwise)
	}
}

// containsFuncLit reports whether there is a function literal anywhere within call.
func containsFuncLit(call *ast.CallExpr) bool {
	for node := range ast.Preorder(call) {
		if _, ok := node.(*ast.FuncLit); ok {
			return true
		}
	}
	return false
}
