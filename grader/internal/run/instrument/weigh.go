package instrument

import (
	"fmt"
	"go/ast"
	"go/token"
	"strings"

	"example.com/huffgrade/grader/internal/submission/inspect"
)

// About how many steps it takes to do what the meter cannot see into.
const (
	lookUpSteps = 6  // indexing, where there are maps
	callSteps   = 6  // append, or a call of the standard library
	formatSteps = 40 // one of package fmt
)

// weighing charges each block for that work, so that a budget is about the same
// time whatever a loop does.
func (e *editor) weighing(node ast.Node) {
	if loop, ok := node.(*ast.ForStmt); ok && loop.Cond != nil {
		e.charge(loop.Body.Lbrace+1, e.weigh(loop.Cond))
	}
	list := statements(node)
	if len(list) == 0 {
		return
	}
	switch list[0].(type) {
	case *ast.CaseClause, *ast.CommClause:
		return
	}
	total := 0
	for _, stmt := range list {
		if call, _ := e.pkg.PrintCall(e.file, stmt); call != nil {
			total -= e.weight(call)
		}
		total += e.weigh(stmt)
	}
	e.charge(list[0].Pos(), total)
}

func (e *editor) charge(at token.Pos, steps int) {
	if steps > 0 {
		e.insert(at, e.call(fmt.Sprintf("@.Charge(%d);", steps)))
	}
}

// weigh leaves out the blocks within code, which pay for themselves.
func (e *editor) weigh(code ast.Node) (steps int) {
	ast.Inspect(code, func(node ast.Node) bool {
		steps += e.weight(node)
		_, isBlock := node.(*ast.BlockStmt)
		return !isBlock
	})
	return steps
}

func (e *editor) weight(node ast.Node) int {
	switch node := node.(type) {
	case *ast.IndexExpr:
		if e.hasMaps {
			return lookUpSteps
		}
	case *ast.CallExpr:
		fn, ok := node.Fun.(*ast.SelectorExpr)
		if e.pkg.Builtin(node.Fun) == "append" {
			return callSteps
		} else if !ok {
			return 0
		}
		switch from := inspect.ImportedPackage(e.file, fn.X); {
		case from == "fmt":
			return formatSteps
		case from != "" && !strings.Contains(from, "/exercises/"), from == "" && strings.HasPrefix(fn.Sel.Name, "Write"):
			return callSteps
		}
	}
	return 0
}
