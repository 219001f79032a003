package findings

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
)

// The functions of container/heap, as [pass.calleeName] names them.
const (
	heapInit = "container/heap.Init"
	heapPush = "container/heap.Push"
	heapPop  = "container/heap.Pop"
)

// checkDirectHeapMethods finds a loop that calls h.Pop() where the student meant heap.Pop(h),
// or h.Push(x) where the student meant heap.Push(h, x).
func checkDirectHeapMethods(p *pass) {
	// Code that implements a heap by hand calls these methods directly, and is right to.
	if p.decl.Recv != nil || p.callsMethod("Swap", "Less", "Fix") {
		return
	}
	for call := range nodesOf[*ast.CallExpr](p.decl) {
		selector, isSelector := call.Fun.(*ast.SelectorExpr)
		method := p.callee(call)
		if !isSelector || !p.isHeapInterfaceMethod(method) || !p.isInLoop(call) {
			continue
		}
		receiver := types.ExprString(selector.X)
		pointer := "&" + receiver
		if p.isPointer(selector.X) {
			pointer = receiver
		}
		switch {
		case method.Name() == "Pop":
			p.report(call, AnyFailure,
				"%s.Pop() only takes off the last item, not the smallest; call heap.Pop(%s) instead",
				receiver, pointer)
		case !p.callsHeapInitAfter(call):
			p.report(call, AnyFailure, "%s.Push only adds at the end, and leaves the heap out of order; "+
				"call heap.Push(%s, …) instead", receiver, pointer)
		}
	}
}

// callsMethod reports whether the function has a call of the form x.Name(…) with one of the names.
func (p *pass) callsMethod(names ...string) bool {
	return anyNode(p.decl, func(call *ast.CallExpr) bool {
		selector, ok := call.Fun.(*ast.SelectorExpr)
		return ok && slices.Contains(names, selector.Sel.Name)
	})
}

// callsHeapInitAfter reports whether the function calls heap.Init anywhere after node.
func (p *pass) callsHeapInitAfter(node ast.Node) bool {
	return anyNode(p.decl, func(call *ast.CallExpr) bool {
		return call.Pos() > node.End() && p.calleeName(call) == heapInit
	})
}

// isHeapInterfaceMethod reports whether method, which may be nil, is a Push or a Pop that the
// student wrote for container/heap. Such a method takes or returns an interface value, and
// cannot put items in order, because it has no for loop and calls no function but Len.
func (p *pass) isHeapInterfaceMethod(method *types.Func) bool {
	decl := p.decls[method]
	if decl == nil || decl.Recv == nil {
		return false
	}
	var items *types.Tuple
	switch method.Name() {
	case "Push":
		items = method.Signature().Params()
	case "Pop":
		items = method.Signature().Results()
	default:
		return false
	}
	if items.Len() != 1 || !types.IsInterface(items.At(0).Type()) {
		return false
	}
	callsHelper := anyNode(decl, func(call *ast.CallExpr) bool {
		helper := p.callee(call)
		return helper != nil && helper.Name() != "Len"
	})
	return !callsHelper && !anyNode(decl, isNode[*ast.ForStmt])
}

// orderingFuncName matches the name of a function that may put a heap in order.
var orderingFuncName = regexp.MustCompile(`(?i)init|fix|sort|heapify|sift`)

// checkMissingHeapInit finds a heap that a loop fills with append or by index, and that is
// passed to heap.Pop although nothing in the file puts it in order.
func checkMissingHeapInit(p *pass) {
	mayOrder := func(call *ast.CallExpr) bool { return orderingFuncName.MatchString(types.ExprString(call.Fun)) }
	if anyNode(p.file, mayOrder) {
		return
	}
	for call := range nodesOf[*ast.CallExpr](p.decl) {
		if p.calleeName(call) != heapPop || len(call.Args) != 1 {
			continue
		}
		heap := p.rootVariable(call.Args[0])
		for stmt := range nodesOf[*ast.AssignStmt](p.decl) {
			if heap != nil && p.fillsInLoop(stmt, heap) {
				p.report(stmt, AnyFailure,
					"this puts an item into %s without keeping the heap in order, and heap.Pop needs "+
						"that order; call heap.Init once the heap is filled, or add with heap.Push", heap.Name())
			}
		}
	}
}

// fillsInLoop reports whether stmt is inside a loop, and appends to v or assigns to an item of v.
func (p *pass) fillsInLoop(stmt *ast.AssignStmt, v *types.Var) bool {
	addsItem := p.calleeName(stmt.Rhs[0]) == "append" || isNode[*ast.IndexExpr](stmt.Lhs[0])
	return addsItem && p.rootVariable(stmt.Lhs[0]) == v && len(p.loopsSharing(stmt, v)) > 0
}

// checkPopFromFront finds a Pop method for container/heap that removes the first item, as h[1:] does, and not the
// last.
func checkPopFromFront(p *pass) {
	method, _ := p.info.Defs[p.decl.Name].(*types.Func)
	if method == nil || method.Name() != "Pop" || !p.isHeapInterfaceMethod(method) || !p.packageCallsHeapPop() {
		return
	}
	for slice := range nodesOf[*ast.SliceExpr](p.decl) {
		if isLiteral(slice.Low, "1") {
			p.report(slice, AnyFailure, "heap.Pop moves the smallest item to the end before it calls this method; "+
				"take off the last item, not the first")
		}
	}
}

// packageCallsHeapPop reports whether any file of the package being checked calls Pop of container/heap.
func (p *pass) packageCallsHeapPop() bool {
	for _, used := range p.info.Uses {
		if f, isFunc := used.(*types.Func); isFunc && f.FullName() == "container/heap.Pop" {
			return true
		}
	}
	return false
}
