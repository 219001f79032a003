package instrument

import (
	"go/ast"
	"go/token"
	"strings"

	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// Library work is what the runtime and the standard library do, where no steps are counted.
// These constants give about how many steps would take as long.
const (
	indexSteps       = 6  // an index expression, in a package that has maps
	libraryCallSteps = 6  // append, or a call of the standard library
	fmtCallSteps     = 40 // a call of package fmt
)

// chargeLibraryWork adds a charge at the start of a block or clause for the library work in
// its statements, and at the start of a loop's body for that in the loop's condition.
// A budget then lasts about the same time whatever a loop does.
func (r *rewriter) chargeLibraryWork(node ast.Node) {
	if loop, ok := node.(*ast.ForStmt); ok && loop.Cond != nil {
		r.insertCharge(loop.Body.Lbrace+1, r.totalCost(loop.Cond))
	}
	list := statements(node)
	if len(list) == 0 {
		return
	}
	switch list[0].(type) {
	case *ast.CaseClause, *ast.CommClause:
		return // node is the body of a switch or a select, whose clauses are charged one by one
	}
	steps := 0
	for _, stmt := range list {
		steps += r.totalCost(stmt)
		// Prints have a budget of their own, so only their arguments are charged here.
		if call, _ := r.pkg.PrintCall(r.file, stmt); call != nil {
			steps -= r.callCost(call)
		}
	}
	r.insertCharge(list[0].Pos(), steps)
}

// insertCharge adds a statement that charges the given steps, unless they are zero.
func (r *rewriter) insertCharge(at token.Pos, steps int) {
	if steps > 0 {
		r.editor.Insert(at, r.code("@.Charge(%d);", steps))
	}
}

// totalCost returns the steps to charge for all the library work in a statement or an
// expression. It leaves out nested blocks, which are charged when they run.
func (r *rewriter) totalCost(root ast.Node) int {
	steps := 0
	ast.Inspect(root, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.BlockStmt:
			return false
		case *ast.IndexExpr:
			if r.hasMaps {
				steps += indexSteps
			}
		case *ast.CallExpr:
			steps += r.callCost(node)
		}
		return true
	})
	return steps
}

// callCost returns the steps to charge for one call, without its arguments. It returns 0
// for a call that does not look like library work.
func (r *rewriter) callCost(call *ast.CallExpr) int {
	if r.pkg.Builtin(call.Fun) == "append" {
		return libraryCallSteps
	}
	fn, ok := call.Fun.(*ast.SelectorExpr)
	if !ok {
		return 0
	}
	importPath := inspect.ImportedPackage(r.file, fn.X)
	isStandard := importPath != "" && !layout.IsCourseImport(importPath)
	// Types are not known here, so a method such as WriteString is assumed to be the library's.
	isWriteMethod := importPath == "" && strings.HasPrefix(fn.Sel.Name, "Write")
	switch {
	case importPath == "fmt":
		return fmtCallSteps
	case isStandard, isWriteMethod:
		return libraryCallSteps
	}
	return 0
}
