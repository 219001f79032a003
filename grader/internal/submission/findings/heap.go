package findings

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"

	"example.com/huffgrade/grader/internal/submission/inspect"
)

// bypassedHeaps finds h.Pop() where heap.Pop(h) is meant, and the same for Push.
func bypassedHeaps(f *function) {
	calls := func(names ...string) bool {
		return some(f.decl, func(call *ast.CallExpr) bool {
			selector, ok := call.Fun.(*ast.SelectorExpr)
			return ok && slices.Contains(names, selector.Sel.Name)
		})
	}
	// A heap of the student's own is built from these methods.
	if f.decl.Recv != nil || calls("Swap", "Less", "Fix") {
		return
	}
	for call := range each[*ast.CallExpr](f.decl) {
		selector, _ := call.Fun.(*ast.SelectorExpr)
		method := f.callee(call)
		if selector == nil || !f.isForHeap(method) || len(f.loopsAround(call, nil)) == 0 {
			continue
		}
		ordered := some(f.decl, func(other *ast.CallExpr) bool {
			_, name := f.called(other)
			return name == "container/heap.Init" && other.Pos() > call.End()
		})
		h := types.ExprString(selector.X)
		pointer := "&" + h
		if is[*types.Pointer](f.source, selector.X) {
			pointer = h
		}
		if method.Name() == "Pop" {
			f.report(call, Any, "%s.Pop() only takes off the last item, not the least; call heap.Pop(%s), which uses it", h, pointer)
		} else if !ordered {
			f.report(call, Any, "%s.Push only adds at the end, and leaves the heap out of order; call heap.Push(%s, …), which uses it", h, pointer)
		}
	}
}

// isForHeap recognises a Push or Pop that is written for container/heap, and orders nothing itself.
func (f *function) isForHeap(method *types.Func) bool {
	decl := f.decls[method]
	if decl == nil || decl.Recv == nil {
		return false
	}
	item := map[string]*types.Tuple{"Push": method.Signature().Params(), "Pop": method.Signature().Results()}[method.Name()]
	return item.Len() == 1 && types.IsInterface(item.At(0).Type()) && !some(decl, func(node ast.Node) bool {
		_, loops := node.(*ast.ForStmt)
		call, calls := node.(*ast.CallExpr)
		return loops || calls && f.callee(call) != nil && f.callee(call).Name() != "Len"
	})
}

var orders = regexp.MustCompile(`(?i)init|fix|sort|heapify|sift`)

// unorderedHeaps finds a heap that is filled with append and never put in order.
func unorderedHeaps(f *function) {
	if some(f.file, func(call *ast.CallExpr) bool { return orders.MatchString(types.ExprString(call.Fun)) }) {
		return
	}
	for call := range each[*ast.CallExpr](f.decl) {
		if _, name := f.called(call); name != "container/heap.Pop" || len(call.Args) != 1 {
			continue
		}
		h := f.variable(inspect.RootIdent(call.Args[0]))
		for stmt := range each[*ast.AssignStmt](f.decl) {
			_, name := f.called(stmt.Rhs[0])
			_, item := stmt.Lhs[0].(*ast.IndexExpr)
			if h != nil && f.variable(inspect.RootIdent(stmt.Lhs[0])) == h && (name == "append" || item) && len(f.loopsAround(stmt, h)) > 0 {
				f.report(stmt, Any, "this puts an item into %s without moving it to its place, and heap.Pop needs them in place; call heap.Init once it is filled, or add with heap.Push", h.Name())
			}
		}
	}
}

// frontPops finds a Pop for container/heap that takes the first item.
func frontPops(f *function) {
	method, _ := f.Defs[f.decl.Name].(*types.Func)
	if method == nil || method.Name() != "Pop" || !f.isForHeap(method) || !f.Mentions("heap.Pop(") {
		return
	}
	for cut := range each[*ast.SliceExpr](f.decl) {
		if isLiteral(cut.Low, "1") {
			f.report(cut, Any, "heap.Pop moves the least item to the end before it calls this method; take off the last item, not the first")
		}
	}
}
