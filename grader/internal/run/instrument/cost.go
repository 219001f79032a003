package instrument

import (
	"go/ast"
	"go/token"
	"strings"

	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/submission/typed"
)

// Library work is what the runtime and the standard library do, where no steps are counted.
// These constants give about how many steps would take as long.
const (
	indexSteps       = 6  // indexing a map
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
		if found := r.pkg.PrintIn(r.file, stmt); found != nil {
			steps -= r.callCost(found.Call)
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
		if r.pkg.IsUnreachable(node) {
			return false
		}
		switch node := node.(type) {
		case *ast.BlockStmt:
			return false
		case *ast.IndexExpr:
			if r.pkg.IsMap(node.X) {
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
// for a call of the student's or the course's own code.
func (r *rewriter) callCost(call *ast.CallExpr) int {
	switch {
	case strings.HasPrefix(r.libraryFunc(call), "fmt."):
		return fmtCallSteps
	case r.pkg.Builtin(call.Fun) == "append", r.pkg.IsLibraryCall(call):
		return libraryCallSteps
	}
	return 0
}

// libraryFunc returns the import path and the name of the function that a call names, such
// as "maps.Clone", or "" if it does not name a function of an imported package.
func (r *rewriter) libraryFunc(call *ast.CallExpr) string {
	if fn, ok := typed.CalledExpr(call).(*ast.SelectorExpr); ok {
		if importPath := inspect.ImportedPackage(r.file, fn.X); importPath != "" {
			return importPath + "." + fn.Sel.Name
		}
	}
	return ""
}
