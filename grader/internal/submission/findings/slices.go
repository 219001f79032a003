package findings

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
)

// pure matches the functions that are called for their result alone.
var pure = regexp.MustCompile(`^(append|fmt\.Sprint.*|strings\.[A-Z].*|slices\.(Insert|Delete|Compact|Concat|Clone|Sorted|Replace|Grow).*)$`)

// droppedResults finds a call that is made as if it changed its argument.
func droppedResults(f *function) {
	for call := range each[*ast.CallExpr](f.decl) {
		_, dropped := f.parents[call].(*ast.ExprStmt)
		if stmt, ok := f.parents[call].(*ast.AssignStmt); ok && len(stmt.Lhs) == 1 {
			dropped = types.ExprString(stmt.Lhs[0]) == "_"
		}
		if !dropped {
			continue
		}
		_, name := f.called(call)
		old := slices.IndexFunc(call.Args, func(x ast.Expr) bool {
			return (is[*types.Slice](f.source, x) || f.basic(x, types.IsString)) && types.Identical(f.TypeOf(x), f.TypeOf(call))
		})
		if old < 0 || !pure.MatchString(name) && !strings.Contains(name, "/exercises/") && !f.remakes(call, old) {
			continue
		}
		f.report(call, Any, "%s returns the new value, and this line throws it away; store it, as in %s = %[1]s(…)",
			types.ExprString(call.Fun), types.ExprString(call.Args[old]))
	}
}

// remakes reports whether the student's function returns its argument i at another length.
func (f *function) remakes(call *ast.CallExpr, i int) bool {
	decl := f.decls[f.callee(call)]
	if decl == nil || i >= f.callee(call).Signature().Params().Len() {
		return false
	}
	param := f.callee(call).Signature().Params().At(i)
	return some(decl, func(inner *ast.CallExpr) bool { return f.appendsTo(inner) == param }) ||
		some(decl, func(cut *ast.SliceExpr) bool {
			stmt, assigned := f.parents[cut].(*ast.AssignStmt)
			return f.variable(cut.X) == param && (isReturn(around[ast.Stmt](f.source, cut)) || assigned && f.variable(stmt.Lhs[0]) == param)
		})
}

// appendsTo returns the variable that is the first argument of an append, or nil.
func (f *function) appendsTo(call *ast.CallExpr) *types.Var {
	if f.Builtin(call.Fun) != "append" || len(call.Args) < 2 {
		return nil
	}
	return f.variable(call.Args[0])
}

// madeWithLength finds a slice that is made at its full length and then added to.
func madeWithLength(f *function) {
	for stmt := range each[*ast.AssignStmt](f.decl) {
		made, name := f.called(stmt.Rhs[0])
		v := f.variable(stmt.Lhs[0])
		if name != "make" || v == nil || len(made.Args) < 2 || !is[*types.Slice](f.source, made) || f.Types[made.Args[1]].Value != nil {
			continue
		}
		// If its first use is to grow it, nothing has filled it.
		for use := range each[*ast.Ident](f.decl) {
			if f.Uses[use] != v || use.Pos() < stmt.End() {
				continue
			}
			if f.grows(around[ast.Stmt](f.source, use), v) && !some(f.decl, func(cut *ast.SliceExpr) bool { return f.variable(cut.X) == v }) {
				kind, length := types.ExprString(made.Args[0]), types.ExprString(made.Args[1])
				f.report(stmt, Any, "make(%s, %s) already holds %[2]s empty items, and line %d adds to those; start with none: make(%[1]s, 0, %[2]s)",
					kind, length, f.Fset.Position(use.Pos()).Line)
			}
			break
		}
	}
}

func (f *function) grows(stmt ast.Stmt, v *types.Var) bool {
	switch stmt := stmt.(type) {
	case *ast.AssignStmt:
		call, name := f.called(stmt.Rhs[0])
		return f.variable(stmt.Lhs[0]) == v && (name == "append" && f.appendsTo(call) == v || strings.HasSuffix(name, ".Insert") && f.mentions(call, v))
	case *ast.ExprStmt:
		_, name := f.called(stmt.X)
		return name == "container/heap.Push"
	}
	return false
}

const mayShare = "append may write into the spare room of %s, %s; copy it first, as in append(slices.Clone(%[1]s), …)"

// sharedArrays finds two appends to one slice, of which the first must outlast the second.
func sharedArrays(f *function) {
	for first := range each[*ast.CallExpr](f.decl) {
		v := f.appendsTo(first)
		if v == nil {
			continue
		}
		block := around[*ast.BlockStmt](f.source, first)
		for second := range each[*ast.CallExpr](block) {
			sameRun := around[*ast.CaseClause](f.source, first) == around[*ast.CaseClause](f.source, second)
			if second.Pos() > first.End() && f.appendsTo(second) == v && sameRun && !f.assigns(block, v) && f.outlasts(first, second) {
				f.report(second, Any, mayShare, v.Name(), "and so over what the append before it wrote")
			}
		}
	}
}

func (f *function) outlasts(first, second *ast.CallExpr) bool {
	switch parent := f.parents[first].(type) {
	case *ast.AssignStmt:
		kept := f.variable(parent.Lhs[max(0, slices.Index(parent.Rhs, ast.Expr(first)))])
		return kept != nil && f.variable(assignedTo(f.parents[second])) != kept &&
			some(f.decl, func(use *ast.Ident) bool { return f.Uses[use] == kept && use.Pos() > second.End() })
	case *ast.CallExpr:
		if decl, i := f.decls[f.callee(parent)], slices.Index(parent.Args, ast.Expr(first)); decl != nil && i < f.callee(parent).Signature().Params().Len() {
			return some(decl, func(use *ast.Ident) bool {
				return f.Uses[use] == f.callee(parent).Signature().Params().At(i) && f.stored(use)
			})
		}
	}
	return f.stored(first)
}

func assignedTo(node ast.Node) ast.Expr {
	if stmt, ok := node.(*ast.AssignStmt); ok && len(stmt.Lhs) == 1 {
		return stmt.Lhs[0]
	}
	return nil
}

// stored reports whether the slice x goes, uncopied, into a struct, a map or a list.
func (f *function) stored(x ast.Expr) bool {
	switch parent := f.parents[x].(type) {
	case *ast.CompositeLit, *ast.KeyValueExpr:
		return true
	case *ast.CallExpr:
		return f.Builtin(parent.Fun) == "append" && x != parent.Args[0] && !parent.Ellipsis.IsValid()
	case *ast.AssignStmt:
		return slices.Contains(parent.Rhs, x) && f.variable(parent.Lhs[0]) == nil && parent.Tok == token.ASSIGN
	}
	return false
}

// keptAppends finds an append to a slice that some other value keeps in a field.
func keptAppends(f *function) {
	for call := range each[*ast.CallExpr](f.decl) {
		if f.Builtin(call.Fun) != "append" || len(call.Args) < 2 || !f.isField(call.Args[0]) {
			continue
		}
		base := types.ExprString(call.Args[0])
		if target := assignedTo(f.parents[call]); target == nil || types.ExprString(target) != base {
			f.report(call, Series, mayShare, base, "which other values still use")
		}
	}
}

// isField reports whether x is a field, or a call of a method that can return one as it is.
func (f *function) isField(x ast.Expr) bool {
	selects := func(x ast.Expr) bool {
		selector, ok := x.(*ast.SelectorExpr)
		return ok && f.Selections[selector] != nil
	}
	if call, ok := x.(*ast.CallExpr); ok && f.decls[f.callee(call)] != nil {
		return some(f.decls[f.callee(call)], func(r *ast.ReturnStmt) bool { return len(r.Results) == 1 && selects(r.Results[0]) })
	}
	return selects(x)
}

// overwrittenTails finds an append to s[:i] whose rest, s[i:], is still wanted.
func overwrittenTails(f *function) {
	for call := range each[*ast.CallExpr](f.decl) {
		if f.Builtin(call.Fun) != "append" || len(call.Args) < 2 || call.Ellipsis.IsValid() {
			continue
		}
		head, _ := call.Args[0].(*ast.SliceExpr)
		for stmt := range each[*ast.AssignStmt](f.decl) {
			if v := f.appendsTo(call); v != nil && f.variable(stmt.Lhs[0]) == v && stmt.End() < call.Pos() {
				head, _ = stmt.Rhs[0].(*ast.SliceExpr)
			}
		}
		if head == nil || head.High == nil || head.Slice3 {
			continue
		}
		whole, at := types.ExprString(head.X), types.ExprString(head.High)
		if some(f.decl, func(tail *ast.SliceExpr) bool {
			return tail.Pos() > call.End() && tail.Low != nil && types.ExprString(tail.X) == whole && types.ExprString(tail.Low) == at
		}) {
			f.report(call, Any, "%s shares its array with %s, so this append writes over %[2]s[%s]; use slices.Insert, or copy the first part", types.ExprString(head), whole, at)
		}
	}
}

// otherSliceSorted finds a sort.Slice whose function looks into some other slice.
func otherSliceSorted(f *function) {
	for call := range each[*ast.CallExpr](f.decl) {
		if _, name := f.called(call); !strings.HasPrefix(name, "sort.Slice") || len(call.Args) != 2 {
			continue
		}
		sorted, other := types.ExprString(call.Args[0]), ""
		for item := range each[*ast.IndexExpr](call.Args[1]) {
			other = types.ExprString(item.X)
		}
		if other != "" && !some(call.Args[1], func(x ast.Expr) bool { return types.ExprString(x) == sorted }) {
			f.report(call, Any, "sort.Slice moves the items of %s, but the function compares those of %s, which stay where they are; compare %[1]s[i] with %[1]s[j]", sorted, other)
		}
	}
}
