package instrument

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A funcVariables chooses the variables that a replay shows for one function.
type funcVariables struct {
	fn   ast.Node              // the function's declaration or literal
	used map[types.Object]bool // everything that the function's body refers to
}

// newFuncVariables returns the funcVariables for fn, which has the given body.
func newFuncVariables(info *types.Info, fn ast.Node, body *ast.BlockStmt) funcVariables {
	used := map[types.Object]bool{}
	for node := range ast.Preorder(body) {
		if ident, ok := node.(*ast.Ident); ok {
			used[info.Uses[ident]] = true
		}
	}
	return funcVariables{fn: fn, used: used}
}

// isLocal reports whether v is declared in the function, which includes its receiver,
// parameters and results.
func (f funcVariables) isLocal(v *types.Var) bool {
	return f.fn.Pos() <= v.Pos() && v.Pos() < f.fn.End()
}

// isShown reports whether a replay shows v. It shows every local variable. It shows an outer
// variable if the function uses it, unless it is a function or has a name such as ErrEmpty.
func (f funcVariables) isShown(v *types.Var) bool {
	if f.isLocal(v) {
		return true
	}
	_, isFunc := v.Type().Underlying().(*types.Signature)
	return f.used[v] && !isFunc && !strings.HasPrefix(v.Name(), "Err")
}

// id returns a number that distinguishes v from other variables with its name. It is the
// position of v's declaration, made negative if v is not local.
func (f funcVariables) id(v *types.Var) int {
	if f.isLocal(v) {
		return int(v.Pos())
	}
	return -int(v.Pos())
}

// visible returns the variables to show that can be named at a position in scope. The local
// variables come first, in order of declaration, and then the outer ones in reverse order.
func (f funcVariables) visible(scope *types.Scope, at token.Pos) []*types.Var {
	var variables []*types.Var
	for enclosing := scope; enclosing != types.Universe; enclosing = enclosing.Parent() {
		for _, name := range enclosing.Names() {
			declaredIn, object := scope.LookupParent(name, at)
			if v, ok := object.(*types.Var); ok && declaredIn == enclosing && f.isShown(v) {
				variables = append(variables, v)
			}
		}
	}
	// Comparing the ids as unsigned numbers puts the negative ones last.
	slices.SortFunc(variables, func(a, b *types.Var) int { return cmp.Compare(uint(f.id(a)), uint(f.id(b))) })
	return variables
}

// inputs is like visible, but leaves out the function's own named results, which have no
// useful value when the function is entered.
func (f funcVariables) inputs(scope *types.Scope, at token.Pos) []*types.Var {
	isOwnResult := func(v *types.Var) bool { return v.Kind() == types.ResultVar && f.isLocal(v) }
	return slices.DeleteFunc(f.visible(scope, at), isOwnResult)
}

// arguments returns the Go code that passes variables to package trace: one string that has
// each name with its id, followed by the variables themselves. An example is `"a#31 b#45", a, b`.
func (f funcVariables) arguments(variables []*types.Var) string {
	var labels []string
	var values strings.Builder
	for _, v := range variables {
		labels = append(labels, fmt.Sprintf("%s#%d", v.Name(), f.id(v)))
		values.WriteString(", " + v.Name())
	}
	return `"` + strings.Join(labels, " ") + `"` + values.String()
}
