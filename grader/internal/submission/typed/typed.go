// Package typed gives a student's source its types, without building it.
package typed

import (
	"errors"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course"
	"example.com/huffgrade/grader/internal/submission/inspect"
)

// A Checker checks the packages of one submission.
type Checker struct {
	Course   *course.Course
	Packages inspect.Set
	// Standard returns a package of the standard library.
	Standard func(name string) *inspect.Package
}

// Check passes over every error. Reading the standard library takes longer than
// all the rest, so what comes from a package of it that is not named has no type.
func (c Checker) Check(p *inspect.Package, standard ...string) *types.Info {
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Scopes: map[ast.Node]*types.Scope{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
	}
	(&importer{c, standard, map[string]*types.Package{}}).check(c.Course.API.Root+"/"+p.Name, p, info)
	return info
}

type importer struct {
	Checker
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
	return inspect.Parse(im.Course, name, inspect.GivenFiles(im.Course, name))
}

// check looks into the functions only if there is an info to fill.
func (im *importer) check(imported string, p *inspect.Package, info *types.Info) *types.Package {
	config := types.Config{Importer: im, IgnoreFuncBodies: info == nil, Error: func(error) {}}
	checked, _ := config.Check(imported, p.Fset, p.Syntax, info)
	return checked
}
