package instrument

import (
	"go/ast"
	"go/types"
	"slices"

	"example.com/huffgrade/grader/internal/submission/inspect"
	"example.com/huffgrade/grader/internal/submission/typed"
)

// genericPackages are the standard packages whose functions can return a caller's own map type.
var genericPackages = []string{"maps", "slices", "iter"}

// MapRanges returns a set that is true for each loop in p that ranges over a map. A loop
// over a value whose type cannot be worked out is taken not to.
func MapRanges(checker typed.Checker, p *inspect.Package) map[*ast.RangeStmt]bool {
	loops := rangeLoops(p)
	mentionsMap := func(p *inspect.Package) bool { return p.Mentions("map") }
	if len(loops) == 0 || len(checker.Packages.Filter(p.Name, mentionsMap)) == 0 {
		return nil
	}
	// Reading the standard library is slow and seldom needed, so first try without it.
	info := checker.Check(p)
	hasUnknownType := func(loop *ast.RangeStmt) bool {
		t := info.TypeOf(loop.X)
		return t == nil || t == types.Typ[types.Invalid]
	}
	if slices.ContainsFunc(loops, hasUnknownType) {
		info = checker.Check(p, genericPackages...)
	}
	overMap := map[*ast.RangeStmt]bool{}
	for _, loop := range loops {
		overMap[loop] = isMap(info.TypeOf(loop.X))
	}
	return overMap
}

// rangeLoops returns every range statement in p.
func rangeLoops(p *inspect.Package) []*ast.RangeStmt {
	var loops []*ast.RangeStmt
	for _, file := range p.Syntax {
		for node := range ast.Preorder(file) {
			if loop, ok := node.(*ast.RangeStmt); ok {
				loops = append(loops, loop)
			}
		}
	}
	return loops
}

// isMap reports whether t is a map type, or a type parameter that is constrained to map
// types. It reports false if t is nil.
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
