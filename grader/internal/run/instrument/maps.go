package instrument

import (
	"go/ast"
	"go/types"
	"slices"

	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/submission/typed"
)

// These are the standard packages through which a map can pass with its type.
var generic = []string{"maps", "slices", "iter"}

// MapRanges tells which of a student's loops range over maps.
func MapRanges(t typed.Checker, p *inspect.Package) map[*ast.RangeStmt]bool {
	var loops []*ast.RangeStmt
	for _, file := range p.Syntax {
		for node := range ast.Preorder(file) {
			if loop, ok := node.(*ast.RangeStmt); ok {
				loops = append(loops, loop)
			}
		}
	}
	if len(loops) == 0 || len(t.Packages.Filter(p.Name, func(p *inspect.Package) bool { return p.Mentions("map") })) == 0 {
		return nil
	}
	var info *types.Info
	// The standard library is seldom needed.
	for _, standard := range [][]string{nil, generic} {
		info = t.Check(p, standard...)
		if !slices.ContainsFunc(loops, func(loop *ast.RangeStmt) bool {
			return info.TypeOf(loop.X) == nil || info.TypeOf(loop.X) == types.Typ[types.Invalid]
		}) {
			break
		}
	}
	found := map[*ast.RangeStmt]bool{}
	for _, loop := range loops {
		found[loop] = isMap(info.TypeOf(loop.X))
	}
	return found
}

func isMap(t types.Type) bool {
	if t == nil {
		return false
	}
	switch t := t.Underlying().(type) {
	case *types.Interface: // the constraint of a type parameter
		return slices.ContainsFunc(slices.Collect(t.EmbeddedTypes()), isMap)
	case *types.Union:
		return isMap(t.Term(0).Type())
	case *types.Map:
		return true
	}
	return false
}
