package signature

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A checker gives the course's declarations their types. Reading the standard
// library would take a second, so each name from it is made an empty type instead.
type checker struct {
	api     *API
	fset    *token.FileSet
	info    *types.Info
	checked map[string]*types.Package
	foreign map[string]map[string]int // how many type parameters each name has, by import path
}

func newChecker(api *API) *checker {
	return &checker{
		api: api, fset: token.NewFileSet(), info: &types.Info{Defs: map[*ast.Ident]types.Object{}},
		checked: map[string]*types.Package{}, foreign: map[string]map[string]int{},
	}
}

// known is what cases do need to know of it.
var known = map[string]string{
	"errors": "func New(string) error",
	"fmt":    "func Errorf(string, ...any) error",
	"time": `type (Duration int64; Month int; Weekday int)
const (Nanosecond, Microsecond, Millisecond, Second, Minute, Hour Duration = 1, 1e3, 1e6, 1e9, 60e9, 3600e9)
const (January Month = 1 + iota; February; March; April; May; June; July; August; September; October; November; December)
const (Sunday Weekday = iota; Monday; Tuesday; Wednesday; Thursday; Friday; Saturday)`,
}

func (c *checker) noteForeign(file *ast.File) {
	note := func(x ast.Expr, parameters int) {
		selector, ok := x.(*ast.SelectorExpr)
		if !ok {
			return
		}
		qualifier := types.ExprString(selector.X)
		for _, spec := range file.Imports {
			if ImportName(spec) == qualifier {
				imported := ImportPath(spec)
				if c.foreign[imported] == nil {
					c.foreign[imported] = map[string]int{}
				}
				c.foreign[imported][selector.Sel.Name] = max(parameters, c.foreign[imported][selector.Sel.Name])
			}
		}
	}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			note(node, 0)
		case *ast.IndexExpr:
			note(node.X, 1)
		case *ast.IndexListExpr:
			note(node.X, len(node.Indices))
		}
		_, isBody := node.(*ast.BlockStmt)
		return !isBody
	})
}

// Import is for package types.
func (c *checker) Import(imported string) (*types.Package, error) {
	if dir, ours := strings.CutPrefix(imported, c.api.Root+"/"); ours && c.api.Packages[dir] != nil {
		if checked := c.check(c.api.Packages[dir]); checked != nil {
			return checked, nil
		}
		return nil, errors.New("import cycle")
	}
	if c.checked[imported] == nil {
		source := "package " + BaseName(imported) + "\n" + known[imported]
		for name, parameters := range c.foreign[imported] {
			// Of two declarations the first stands, which is the known one.
			if source += "\ntype " + name; parameters > 0 {
				source += "[" + strings.Repeat("_ any,", parameters) + "]"
			}
			source += " struct{}"
		}
		file, _ := parser.ParseFile(c.fset, "", source, parser.SkipObjectResolution)
		c.checkFiles(imported, file)
	}
	return c.checked[imported], nil
}

func (c *checker) check(pkg *Package) *types.Package {
	imported := c.api.Root + "/" + pkg.Dir
	if _, seen := c.checked[imported]; !seen {
		c.checkFiles(imported, pkg.files...)
	}
	return c.checked[imported]
}

// checkFiles passes over every error, which the compiler will word better.
func (c *checker) checkFiles(imported string, files ...*ast.File) {
	c.checked[imported] = nil
	config := types.Config{Importer: c, IgnoreFuncBodies: true, Error: func(error) {}}
	c.checked[imported], _ = config.Check(imported, c.fset, files, c.info)
}

// declared lists a package's exported objects, in the order of its source.
func declared(pkg *types.Package) (all []types.Object) {
	for _, name := range pkg.Scope().Names() {
		if token.IsExported(name) {
			all = append(all, pkg.Scope().Lookup(name))
		}
	}
	slices.SortFunc(all, func(a, b types.Object) int { return int(a.Pos() - b.Pos()) })
	return all
}

var errorType = types.Universe.Lookup("error").Type()

func errorsIn(pkg *types.Package) (names []string) {
	for _, object := range declared(pkg) {
		_, isVariable := object.(*types.Var)
		_, isConstant := object.(*types.Const)
		// A variable of the standard library has no type here, and that passes for an error.
		isError := types.Implements(object.Type(), errorType.Underlying().(*types.Interface))
		if isError && (isConstant && object.Type() != types.Typ[types.Invalid] || isVariable && strings.HasPrefix(object.Name(), "Err") && object.Name() != "Error") {
			names = append(names, object.Name())
		}
	}
	return names
}
