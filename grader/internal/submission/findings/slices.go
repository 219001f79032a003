package findings

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/layout"
)

// pureFuncName matches the builtin and standard functions that are called only for their result.
var pureFuncName = regexp.MustCompile(
	`^(append|fmt\.Sprint.*|strings\.[A-Z].*|slices\.(Insert|Delete|Compact|Concat|Clone|Sorted|Replace|Grow).*)$`)

// checkDiscardedResults finds a call that returns a new version of a slice or a string, where
// the student ignores the result as if the call had changed its argument.
func checkDiscardedResults(p *pass) {
	for call := range nodesOf[*ast.CallExpr](p.decl) {
		if !p.isResultDiscarded(call) {
			continue
		}
		argIndex := slices.IndexFunc(call.Args, func(arg ast.Expr) bool {
			isSequence := p.isSlice(arg) || p.isBasic(arg, types.IsString)
			return isSequence && types.Identical(p.info.TypeOf(arg), p.info.TypeOf(call))
		})
		if argIndex < 0 {
			continue
		}
		name := p.calleeName(call)
		if pureFuncName.MatchString(name) || layout.IsCourseImport(name) || p.resizesArg(call, argIndex) {
			p.report(call, AnyFailure,
				"%s returns the new value, and this line throws it away; store it, as in %s = %[1]s(…)",
				types.ExprString(call.Fun), types.ExprString(call.Args[argIndex]))
		}
	}
}

// isResultDiscarded reports whether a call is a statement of its own, or is assigned to _.
func (p *pass) isResultDiscarded(call *ast.CallExpr) bool {
	if target := singleTarget(p.parents[call]); target != nil {
		return types.ExprString(target) == "_"
	}
	return isNode[*ast.ExprStmt](p.parents[call])
}

// resizesArg reports whether a call is of a function of the student's that appends to its
// argument i, or that reslices the argument and then returns or keeps the shorter slice.
func (p *pass) resizesArg(call *ast.CallExpr, i int) bool {
	param := p.calleeParam(call, i)
	if param == nil {
		return false
	}
	appends := func(inner *ast.CallExpr) bool { return p.appendedVariable(inner) == param }
	reslices := func(slice *ast.SliceExpr) bool {
		stmt, isAssigned := p.parents[slice].(*ast.AssignStmt)
		isKept := isAssigned && p.variable(stmt.Lhs[0]) == param
		isReturned := isNode[*ast.ReturnStmt](enclosing[ast.Stmt](p, slice))
		return p.variable(slice.X) == param && (isKept || isReturned)
	}
	decl := p.calleeDecl(call)
	return anyNode(decl, appends) || anyNode(decl, reslices)
}

// checkMakeThenAppend finds a slice that is made with a length, as in make([]int, n), and is
// then appended to as if it were empty.
func checkMakeThenAppend(p *pass) {
	for stmt := range nodesOf[*ast.AssignStmt](p.decl) {
		v := p.variable(stmt.Lhs[0])
		call, isCall := stmt.Rhs[0].(*ast.CallExpr)
		if v == nil || !isCall || !p.makesSliceOfVariableLength(call) {
			continue
		}
		// If the first use makes the slice longer, then nothing has filled its items.
		firstUse := p.firstUseAfter(stmt, v)
		if firstUse == nil || !p.grows(enclosing[ast.Stmt](p, firstUse), v) {
			continue
		}
		isResliced := anyNode(p.decl, func(slice *ast.SliceExpr) bool { return p.variable(slice.X) == v })
		if !isResliced {
			p.report(stmt, AnyFailure,
				"make(%s, %s) already holds %[2]s empty items, and line %d adds more after them; "+
					"start with no items: make(%[1]s, 0, %[2]s)",
				types.ExprString(call.Args[0]), types.ExprString(call.Args[1]), p.lineOf(firstUse.Pos()))
		}
	}
}

// makesSliceOfVariableLength reports whether call makes a slice whose length is not a constant.
func (p *pass) makesSliceOfVariableLength(call *ast.CallExpr) bool {
	if p.calleeName(call) != "make" || len(call.Args) < 2 {
		return false
	}
	return p.isSlice(call) && p.info.Types[call.Args[1]].Value == nil
}

// grows reports whether stmt, which uses the slice v, makes v longer with append, with an
// imported function called Insert, or with heap.Push.
func (p *pass) grows(stmt ast.Stmt, v *types.Var) bool {
	switch stmt := stmt.(type) {
	case *ast.AssignStmt:
		call, isCall := stmt.Rhs[0].(*ast.CallExpr)
		if !isCall || p.variable(stmt.Lhs[0]) != v {
			return false
		}
		inserts := strings.HasSuffix(p.calleeName(call), ".Insert") && p.mentions(call, v)
		return inserts || p.appendedVariable(call) == v
	case *ast.ExprStmt:
		return p.calleeName(stmt.X) == heapPush
	default:
		return false
	}
}

// checkSortOfOtherSlice finds a call of sort.Slice whose comparison function indexes some
// other slice, and never looks at the slice that is being sorted.
func checkSortOfOtherSlice(p *pass) {
	for call := range nodesOf[*ast.CallExpr](p.decl) {
		if !strings.HasPrefix(p.calleeName(call), "sort.Slice") || len(call.Args) != 2 {
			continue
		}
		sorted := types.ExprString(call.Args[0])
		less := call.Args[1]
		compared := ""
		for item := range nodesOf[*ast.IndexExpr](less) {
			compared = types.ExprString(item.X)
		}
		usesSorted := anyNode(less, func(x ast.Expr) bool { return types.ExprString(x) == sorted })
		if compared != "" && !usesSorted {
			p.report(call, AnyFailure, "sort.Slice moves the items of %s, but the function compares those of %s, "+
				"which stay where they are; compare %[1]s[i] with %[1]s[j]", sorted, compared)
		}
	}
}
