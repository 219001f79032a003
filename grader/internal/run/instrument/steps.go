package instrument

import (
	"go/ast"
	"go/token"
	"slices"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// inlineStep is the code that counts one step without a call, as a format for [rewriter.code].
// Its argument is the call that checks the limits.
const inlineStep = "if @.Steps++; @.Steps >= @.NextCheck { %s };"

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
	case *ast.BranchStmt:
		if node.Tok == token.GOTO {
			r.editor.Wrap(node, "{"+r.code(inlineStep, r.code("@.CheckLimits()")), "}")
		}
	case *ast.SelectorExpr:
		r.keepThreadLimit(node)
	}
	for _, stmt := range statements(node) {
		r.countIterations(stmt)
	}
}

// countIterations counts a step for each iteration of stmt, if it is a loop with or without labels.
// For a loop that could be endless, it also records when the loop began and how often it has run.
func (r *rewriter) countIterations(stmt ast.Stmt) {
	loop, isGotoTarget := stmt, false
	for labeled, ok := loop.(*ast.LabeledStmt); ok; labeled, ok = loop.(*ast.LabeledStmt) {
		isGotoTarget = isGotoTarget || r.isGotoTarget(labeled.Label)
		loop = labeled.Stmt
	}
	body := loopBody(loop)
	if body == nil {
		return
	}
	// A goto cannot jump into the block that would hold the loop's counters.
	if isGotoTarget || r.isBounded(loop) {
		r.insertAtStart(body, r.code(inlineStep, r.code("@.CheckLimits()")))
		return
	}
	r.editor.Wrap(stmt, r.code("{@start, @iterations := @.Steps, 0;"), "}")
	r.insertAtStart(body, r.code("@iterations++;")+r.code(inlineStep, r.code("@.CheckLoop(@start, @iterations)")))
}

// isGotoTarget reports whether some goto statement in the file jumps to a label.
func (r *rewriter) isGotoTarget(label *ast.Ident) bool {
	for node := range ast.Preorder(r.file) {
		if jump, ok := node.(*ast.BranchStmt); ok && jump.Tok == token.GOTO && jump.Label.Obj == label.Obj {
			return true
		}
	}
	return false
}

// keepThreadLimit replaces debug.SetMaxThreads with a function that does nothing, because the
// worker's limit on threads protects everything else on the machine.
func (r *rewriter) keepThreadLimit(selector *ast.SelectorExpr) {
	if selector.Sel.Name == "SetMaxThreads" && inspect.ImportedPackage(r.file, selector.X) == "runtime/debug" {
		r.replace(selector.X, r.plan.Meter)
		r.keepImportUsed(r.source(selector.X) + ".Stack")
	}
}

// pauseIfExempt adds code to a function that is in [Plan.Exempt]. While a growth rule that
// exempts this exercise is being checked, that code pauses the meter until the function returns.
func (r *rewriter) pauseIfExempt(fn *ast.FuncDecl) {
	if slices.Contains(r.plan.Exempt, signature.NameOf(fn)) {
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
