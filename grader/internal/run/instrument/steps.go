package instrument

import (
	"go/ast"
	"go/token"

	"example.com/huffgrade/grader/internal/course/signature"
)

// loopStep is the code that counts one iteration of a loop, as a format for [rewriter.code].
// Its argument is the call that checks the limits.
const loopStep = "if @.Steps++; @.Steps >= @.NextCheck { %s };"

// countSteps adds code that counts a step at each function entry, loop iteration and goto.
func (r *rewriter) countSteps(node ast.Node) {
	switch node := node.(type) {
	case *ast.FuncDecl:
		if node.Body != nil {
			r.pauseIfExempt(node)
			r.insertAtStart(node.Body, r.code("@.Step();"))
		}
	case *ast.FuncLit:
		r.insertAtStart(node.Body, r.code("@.Step();"))
	case *ast.LabeledStmt:
		// Nothing may come between a label and its loop, so this loop cannot note when it began.
		if body := loopBody(node.Stmt); body != nil {
			r.insertAtStart(body, r.code(loopStep, r.code("@.CheckLimits()")))
		}
	case *ast.BranchStmt:
		if node.Tok == token.GOTO {
			r.editor.Wrap(node, r.code("{@.Step();"), "}")
		}
	}
	for _, stmt := range statements(node) {
		if body := loopBody(stmt); body != nil {
			r.editor.Wrap(stmt, r.code("{@loopStart := @.Steps;"), "}")
			r.insertAtStart(body, r.code(loopStep, r.code("@.CheckLoop(@loopStart)")))
		}
	}
}

// pauseIfExempt adds code to a function that [Plan.Exempt] accepts. While a growth rule that
// exempts this exercise is being checked, that code pauses the meter until the function returns.
func (r *rewriter) pauseIfExempt(fn *ast.FuncDecl) {
	if r.plan.Exempt != nil && r.plan.Exempt(signature.NameOf(fn)) {
		r.insertAtStart(fn.Body, r.code("if @.Measuring && @.PauseIfExempt(%q) { defer @.Resume() };", r.pkg.Name))
	}
}

// loopBody returns the body of a for statement, or nil if stmt is any other statement.
func loopBody(stmt ast.Stmt) *ast.BlockStmt {
	switch loop := stmt.(type) {
	case *ast.ForStmt:
		return loop.Body
	case *ast.RangeStmt:
		return loop.Body
	}
	return nil
}

// chargeCopies adds code that charges for the items that copy and append(a, b...) move.
func (r *rewriter) chargeCopies(node ast.Node) {
	switch node := node.(type) {
	case *ast.GoStmt:
		r.delayedCall = node.Call
	case *ast.DeferStmt:
		r.delayedCall = node.Call
	case *ast.CallExpr:
		builtin := r.pkg.Builtin(node.Fun)
		// Wrapping the call in a go or defer statement would make the copy happen at once.
		if builtin == "copy" && node != r.delayedCall {
			r.editor.Wrap(node, r.code("@.ChargeCopy("), ")")
		}
		appendsSlice := builtin == "append" && node.Ellipsis.IsValid() && len(node.Args) == 2
		if appendsSlice && r.pkg.Builtin(node.Args[1]) != "nil" {
			r.editor.Wrap(node.Args[1], r.code("@.ChargeAppend("), ")")
		}
	}
}
