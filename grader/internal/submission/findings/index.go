package findings

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A packageIndex answers questions about the syntax and the types of a student's package.
// Type information can be missing, as it is for most of the standard library.
type packageIndex struct {
	pkg     *inspect.Package
	info    *types.Info
	decls   map[types.Object]*ast.FuncDecl // the declaration of each function and method that has a body
	parents map[ast.Node]ast.Node          // the node that directly contains each node
}

// newPackageIndex indexes a package whose types are in info.
func newPackageIndex(pkg *inspect.Package, info *types.Info) *packageIndex {
	index := &packageIndex{
		pkg:     pkg,
		info:    info,
		decls:   map[types.Object]*ast.FuncDecl{},
		parents: map[ast.Node]ast.Node{},
	}
	for _, file := range pkg.Syntax {
		ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
			if len(stack) > 0 {
				index.parents[node] = stack[len(stack)-1]
			}
			if decl, ok := node.(*ast.FuncDecl); ok && decl.Body != nil {
				index.decls[info.Defs[decl.Name]] = decl
			}
			return true
		})
	}
	return index
}

// lineOf returns the line number of a position in the package.
func (index *packageIndex) lineOf(pos token.Pos) int { return index.pkg.Fset.Position(pos).Line }

// enclosing returns the innermost node of type T that contains node and is not node itself, or nil.
func enclosing[T ast.Node](p *pass, node ast.Node) T {
	for parent := p.parents[node]; parent != nil; parent = p.parents[parent] {
		if match, ok := parent.(T); ok {
			return match
		}
	}
	var none T
	return none
}

// isInLoop reports whether node is inside a for statement of any kind.
func (p *pass) isInLoop(node ast.Node) bool {
	return enclosing[*ast.ForStmt](p, node) != nil || enclosing[*ast.RangeStmt](p, node) != nil
}

// loopsSharing returns the loops around node in which v keeps its value from one iteration
// to the next, innermost first. It leaves out a loop that declares v anew in each iteration.
func (index *packageIndex) loopsSharing(node ast.Node, v *types.Var) []ast.Node {
	var loops []ast.Node
	for ; node != nil; node = index.parents[node] {
		switch loop := node.(type) {
		case *ast.ForStmt:
			if !contains(loop.Body, v.Pos()) {
				loops = append(loops, loop)
			}
		case *ast.RangeStmt:
			if !contains(loop, v.Pos()) {
				loops = append(loops, loop)
			}
		}
	}
	return loops
}

// variable returns the variable that node names. It returns nil if node is not an
// identifier, or if it names a field or anything else that is not a variable.
func (index *packageIndex) variable(node ast.Node) *types.Var {
	name, _ := node.(*ast.Ident)
	if v, ok := index.info.ObjectOf(name).(*types.Var); ok && !v.IsField() {
		return v
	}
	return nil
}

// rootVariable returns the variable that x starts with, such as a in (*a).b[c], or nil.
func (index *packageIndex) rootVariable(x ast.Expr) *types.Var {
	return index.variable(inspect.RootIdent(x))
}

// mentions reports whether any identifier within the syntax tree root uses v. The declaration of v does not count.
func (index *packageIndex) mentions(root ast.Node, v *types.Var) bool {
	return anyNode(root, func(name *ast.Ident) bool { return index.info.Uses[name] == v })
}

// mayAssign reports whether root assigns to v or to a part of v, or takes the address of
// either. The declaration of v does not count.
func (index *packageIndex) mayAssign(root ast.Node, v *types.Var) bool {
	startsWithV := func(x ast.Expr) bool { return index.rootVariable(x) == v }
	reusesV := func(x ast.Expr) bool {
		name, _ := x.(*ast.Ident)
		return index.info.Uses[name] == v
	}
	return anyNode(root, func(node ast.Node) bool {
		// A := with several names on its left assigns to those that already exist.
		if stmt, ok := node.(*ast.AssignStmt); ok && slices.ContainsFunc(stmt.Lhs, reusesV) {
			return true
		}
		return slices.ContainsFunc(inspect.AssignedExprs(node), startsWithV)
	})
}

// callee returns the function or method that a call names. It returns nil for a builtin,
// a conversion, a call of a function value, or a function whose package was not loaded.
func (index *packageIndex) callee(call *ast.CallExpr) *types.Func {
	name, _ := call.Fun.(*ast.Ident)
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
		name = selector.Sel
	}
	if fn, ok := index.info.Uses[name].(*types.Func); ok {
		return fn.Origin()
	}
	return nil
}

// calleeDecl returns the declaration of the function or method that a call names, or nil
// if the student's package does not declare it.
func (index *packageIndex) calleeDecl(call *ast.CallExpr) *ast.FuncDecl {
	return index.decls[index.callee(call)]
}

// calleeParam returns the parameter with index i of the function that a call names. It returns
// nil if the student's package does not declare the function, or the function has no such parameter.
func (index *packageIndex) calleeParam(call *ast.CallExpr, i int) *types.Var {
	if index.calleeDecl(call) == nil {
		return nil
	}
	params := index.callee(call).Signature().Params()
	if i < 0 || i >= params.Len() {
		return nil
	}
	return params.At(i)
}

// hasUnderlying reports whether the underlying type of t is a T. It is false if t is nil.
func hasUnderlying[T types.Type](t types.Type) bool {
	if t == nil {
		return false
	}
	_, ok := t.Underlying().(T)
	return ok
}

// isSlice reports whether the value of x is a slice.
func (index *packageIndex) isSlice(x ast.Expr) bool {
	return hasUnderlying[*types.Slice](index.info.TypeOf(x))
}

// isPointer reports whether x is a pointer, or names a pointer type.
func (index *packageIndex) isPointer(x ast.Expr) bool {
	return hasUnderlying[*types.Pointer](index.info.TypeOf(x))
}

// isBasic reports whether x has a basic type with any of the given properties, such as [types.IsString].
func (index *packageIndex) isBasic(x ast.Expr, properties types.BasicInfo) bool {
	t := index.info.TypeOf(x)
	return hasUnderlying[*types.Basic](t) && t.Underlying().(*types.Basic).Info()&properties != 0
}
