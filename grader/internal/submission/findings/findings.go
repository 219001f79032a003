// Package findings looks in source that compiles for the mistakes that newcomers to
// Go make. A beginner believes a finding, so each look errs towards silence.
package findings

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"slices"

	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/submission/typed"
)

// A Finding is a mistake at a line, and its mend.
type Finding struct {
	At          token.Position
	Message     string
	Declaration *ast.FuncDecl
	Requires    Evidence
}

// Evidence is what the failures must have shown. Right code can look like these mistakes.
type Evidence int

// The kinds of Evidence.
const (
	Any    Evidence = iota
	Series          // a failure needs an earlier call
	State           // one needs an earlier call that shares no value with it
)

var looks = []func(*function){
	shadows, lostChanges, droppedResults, madeWithLength, sharedArrays, keptAppends,
	overwrittenTails, otherSliceSorted, powers, numbersAsText, digitsAsNumbers,
	bypassedHeaps, unorderedHeaps, frontPops, accumulators,
}

// standard lists the packages whose types the looks need.
var standard = []string{"bytes", "container/heap", "slices", "strings"}

// Find returns the findings in p, in the order of its source.
func Find(checker typed.Checker, p *inspect.Package) (all []Finding) {
	s := &source{Package: p, Info: checker.Check(p, standard...), decls: map[types.Object]*ast.FuncDecl{}, parents: map[ast.Node]ast.Node{}}
	var functions []*function
	for _, file := range p.Syntax {
		ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
			if len(stack) > 0 {
				s.parents[node] = stack[len(stack)-1]
			}
			if decl, ok := node.(*ast.FuncDecl); ok && decl.Body != nil {
				s.decls[s.Defs[decl.Name]] = decl
				functions = append(functions, &function{source: s, file: file, decl: decl})
			}
			return true
		})
	}
	for _, f := range functions {
		// The looks compare each statement with every other, and nobody types this much.
		if f.decl.End()-f.decl.Pos() > 8<<10 {
			continue
		}
		for _, look := range looks {
			look(f)
		}
		slices.SortStableFunc(f.found, func(a, b Finding) int { return cmp.Compare(a.At.Line, b.At.Line) })
		all = append(all, f.found...)
	}
	return all
}

// A source is a package and what is known of it.
type source struct {
	*inspect.Package
	*types.Info
	decls   map[types.Object]*ast.FuncDecl
	parents map[ast.Node]ast.Node
}

// A function is one that is being looked at.
type function struct {
	*source
	file  *ast.File
	decl  *ast.FuncDecl
	found []Finding
}

// report says each thing once.
func (f *function) report(at ast.Node, shown Evidence, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if !slices.ContainsFunc(f.found, func(other Finding) bool { return other.Message == message }) {
		f.found = append(f.found, Finding{f.Fset.PositionFor(at.Pos(), false), message, f.decl, shown})
	}
}

// each yields the nodes of one type within root.
func each[T ast.Node](root ast.Node) iter.Seq[T] {
	return func(yield func(T) bool) {
		for node := range ast.Preorder(root) {
			if node, ok := node.(T); ok && !yield(node) {
				return
			}
		}
	}
}

// some reports whether test is true of some node of one type within root.
func some[T ast.Node](root ast.Node, test func(T) bool) bool {
	for node := range each[T](root) {
		if test(node) {
			return true
		}
	}
	return false
}

func holds(node ast.Node, pos token.Pos) bool { return node.Pos() <= pos && pos < node.End() }

// around returns the innermost node of one type that holds node, or nil.
func around[T ast.Node](s *source, node ast.Node) (found T) {
	for node = s.parents[node]; node != nil; node = s.parents[node] {
		if found, ok := node.(T); ok {
			return found
		}
	}
	return found
}

// loopsAround lists the loops whose turns all share v, innermost first.
func (s *source) loopsAround(node ast.Node, v *types.Var) (loops []ast.Node) {
	for ; node != nil; node = s.parents[node] {
		switch loop := node.(type) {
		case *ast.ForStmt:
			if v == nil || !holds(loop.Body, v.Pos()) {
				loops = append(loops, loop)
			}
		case *ast.RangeStmt:
			if v == nil || !holds(loop, v.Pos()) {
				loops = append(loops, loop)
			}
		}
	}
	return loops
}

// variable returns the variable that x is, or nil.
func (s *source) variable(x ast.Node) *types.Var {
	name, _ := x.(*ast.Ident)
	if v, ok := s.ObjectOf(name).(*types.Var); ok && !v.IsField() {
		return v
	}
	return nil
}

func (s *source) mentions(root ast.Node, v *types.Var) bool {
	return root != nil && some(root, func(name *ast.Ident) bool { return s.Uses[name] == v })
}

// assigns reports whether root gives v a value, or lets other code do so.
func (s *source) assigns(root ast.Node, v *types.Var) bool {
	return some(root, func(node ast.Node) bool {
		return slices.ContainsFunc(inspect.AssignedExprs(node), func(x ast.Expr) bool { return s.variable(inspect.RootIdent(x)) == v })
	}) || some(root, func(stmt *ast.AssignStmt) bool {
		return slices.ContainsFunc(stmt.Lhs, func(x ast.Expr) bool { name, _ := x.(*ast.Ident); return s.Uses[name] == v })
	})
}

// callee returns the function or method that a call names, or nil.
func (s *source) callee(call *ast.CallExpr) *types.Func {
	name, _ := call.Fun.(*ast.Ident)
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
		name = selector.Sel
	}
	if fn, ok := s.Uses[name].(*types.Func); ok {
		return fn.Origin()
	}
	return nil
}

// called returns the name of a call of a builtin or of an imported function, as in
// append or container/heap.Push, and otherwise "".
func (f *function) called(x ast.Node) (*ast.CallExpr, string) {
	call, ok := x.(*ast.CallExpr)
	if !ok {
		return nil, ""
	}
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok && inspect.ImportedPackage(f.file, selector.X) != "" {
		return call, inspect.ImportedPackage(f.file, selector.X) + "." + selector.Sel.Name
	}
	return call, f.Builtin(call.Fun)
}

// is reports whether x's type is of the kind T.
func is[T types.Type](s *source, x ast.Expr) bool {
	if t := s.TypeOf(x); t != nil {
		_, ok := t.Underlying().(T)
		return ok
	}
	return false
}

func (s *source) basic(x ast.Expr, what types.BasicInfo) bool {
	return is[*types.Basic](s, x) && s.TypeOf(x).Underlying().(*types.Basic).Info()&what != 0
}

func isLiteral(x ast.Expr, texts ...string) bool {
	literal, ok := x.(*ast.BasicLit)
	return ok && slices.Contains(texts, literal.Value)
}
