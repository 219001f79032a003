// Package typecheck runs go/types over parsed source, without building anything.
//
// It ignores every type error, because the compiler reports those in better words.
// An expression that depends on an error, or on a package that was not loaded, has
// no type or the invalid type.
package typecheck

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
)

// A Source is the parsed files of one package. The zero Source has no files.
type Source struct {
	Fset  *token.FileSet
	Files []*ast.File
	// Checked, if a [Loader] sets it, is the package's declarations. Its files are then not needed.
	Checked *types.Package
}

// A Loader returns the source of the package with an import path, or the zero
// Source if that package is unknown or not worth reading.
type Loader func(importPath string) Source

// A Checker checks packages and remembers those that they import. It is the
// engine's only [types.Importer], and is not safe for concurrent use.
type Checker struct {
	load     Loader
	imported map[string]*types.Package // nil for a package that is missing or still being checked

	// Defs maps the names that imported packages declare to their objects.
	Defs map[*ast.Ident]types.Object
}

// New returns a checker that reads imported packages with load. If load is nil,
// every import is treated as missing.
func New(load Loader) *Checker {
	if load == nil {
		load = func(string) Source { return Source{} }
	}
	return &Checker{load: load, imported: map[string]*types.Package{}, Defs: map[*ast.Ident]types.Object{}}
}

var errUnavailable = errors.New("the package was not loaded, or imports itself")

// Import returns the declarations of a package. It does not check function bodies.
func (c *Checker) Import(importPath string) (*types.Package, error) {
	if _, seen := c.imported[importPath]; !seen {
		source := c.load(importPath)
		c.imported[importPath] = source.Checked
		if source.Checked == nil && len(source.Files) > 0 {
			config := types.Config{Importer: c, IgnoreFuncBodies: true, Error: func(error) {}}
			c.imported[importPath], _ = config.Check(importPath, source.Fset, source.Files, &types.Info{Defs: c.Defs})
		}
	}
	if c.imported[importPath] == nil {
		return nil, errUnavailable
	}
	return c.imported[importPath], nil
}

// Check checks all of one package, function bodies included, and returns the
// package with the types, definitions, uses, scopes and selections found in it.
func (c *Checker) Check(importPath string, source Source) (*types.Package, *types.Info) {
	info := &types.Info{
		Types:      map[ast.Expr]types.TypeAndValue{},
		Defs:       map[*ast.Ident]types.Object{},
		Uses:       map[*ast.Ident]types.Object{},
		Scopes:     map[ast.Node]*types.Scope{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
	}
	config := types.Config{Importer: c, Error: func(error) {}}
	pkg, _ := config.Check(importPath, source.Fset, source.Files, info)
	return pkg, info
}
