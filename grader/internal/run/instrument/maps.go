package instrument

import (
	"errors"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A Typer tells which of a student's loops range over maps.
type Typer struct {
	Course   *course.Course
	Packages inspect.Set
	// Standard returns a package of the standard library.
	Standard func(name string) *inspect.Package
}

// These are the standard packages through which a map can pass with its type.
var generic = []string{"maps", "slices", "iter"}

// MapRanges needs the student's own types only, so it reads little else and
// passes over every error.
func (t Typer) MapRanges(p *inspect.Package) map[*ast.RangeStmt]bool {
	var loops []*ast.RangeStmt
	for _, file := range p.Syntax {
		for node := range ast.Preorder(file) {
			if loop, ok := node.(*ast.RangeStmt); ok {
				loops = append(loops, loop)
			}
		}
	}
	if len(loops) == 0 || len(t.Packages.Where(p.Name, func(p *inspect.Package) bool { return p.Mentions("map") })) == 0 {
		return nil
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	// Reading the standard library takes longer than all the rest, and is seldom needed.
	for _, standard := range [][]string{nil, generic} {
		(&importer{t, standard, map[string]*types.Package{}}).check(t.Course.API.Root+"/"+p.Name, p, info)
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

type importer struct {
	Typer
	standard []string // those to read
	checked  map[string]*types.Package
}

var errNotRead = errors.New("not read")

func (im *importer) Import(imported string) (*types.Package, error) {
	if _, seen := im.checked[imported]; !seen {
		im.checked[imported] = nil // in case of a cycle
		if p := im.find(imported); p != nil {
			im.checked[imported] = im.check(imported, p, nil)
		}
	}
	if im.checked[imported] == nil {
		return nil, errNotRead
	}
	return im.checked[imported], nil
}

func (im *importer) find(imported string) *inspect.Package {
	name, ours := strings.CutPrefix(imported, im.Course.API.Root+"/")
	switch {
	case slices.Contains(im.standard, imported):
		return im.Standard(imported)
	case !ours:
		return nil
	case im.Packages[name] != nil:
		return im.Packages[name]
	}
	return inspect.Parse(im.Course, name, inspect.Given(im.Course, name))
}

// check looks into the functions only if there is an info to fill.
func (im *importer) check(imported string, p *inspect.Package, info *types.Info) *types.Package {
	config := types.Config{Importer: im, IgnoreFuncBodies: info == nil, Error: func(error) {}}
	checked, _ := config.Check(imported, p.Fset, p.Syntax, info)
	return checked
}
