// Package signature learns a course's functions, types and errors from the
// source of its stubs and given code, without building anything.
package signature

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"maps"
	"path"
	"slices"
	"strings"
	"sync/atomic"

	"example.com/huffgrade/grader/internal/layout"
)

// AdapterDir holds the course's adapters: pairs of functions BuildX and ReadX
// that convert between plain data and a type whose fields are the student's.
const AdapterDir = "internal/adapter"

// A Package is an exercise or a piece of given code.
type Package struct {
	Dir     string // below exercises/
	Name    string
	Imports []string // import paths
	Funcs   []*Func  // exported, in order; then its drivers
	Types   []*Type  // the exported ones that have fields or constants
	Errors  []string // variables whose names start with Err, and constants that are errors
	Drivers *Package // or nil

	files []*ast.File
}

// An API is everything under a course's exercises/.
type API struct {
	Root     string // the import path of exercises/
	Packages map[string]*Package
	Adapters []string // X, for each BuildX and ReadX
}

// Load reads the Go files in files, whose paths start at exercises/. It resolves
// the signatures of the packages named in exercises.
func Load(module string, files map[string][]byte, exercises []string) (*API, error) {
	api := &API{Root: module + "/exercises", Packages: map[string]*Package{}}
	c := newChecker(api)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		dir, ok := strings.CutPrefix(path.Dir(name), "exercises/")
		isDriver := path.Base(name) == layout.DriverName && slices.Contains(exercises, dir)
		if !ok || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") && !isDriver {
			continue
		}
		file, err := parser.ParseFile(c.fset, name, files[name], parser.SkipObjectResolution|parser.ParseComments)
		if err != nil {
			return nil, fmt.Errorf("%w; mend it so that it compiles", err)
		}
		if api.Packages[dir] == nil {
			api.Packages[dir] = &Package{Dir: dir}
		}
		pkg := api.Packages[dir]
		if isDriver {
			pkg.Drivers = &Package{Dir: dir + "_test"}
			pkg = pkg.Drivers
		}
		pkg.Name, pkg.files, pkg.Imports = file.Name.Name, append(pkg.files, file), append(pkg.Imports, Imports(file)...)
		c.noteForeign(file)
	}
	r := resolver{checker: c, named: map[*types.Named]*Type{}, adapted: map[string]*Type{}, bytesAsText: new(atomic.Bool)}
	for _, pkg := range api.Packages {
		pkg.Errors = errorsIn(c.check(pkg))
	}
	if pkg := api.Packages[AdapterDir]; pkg != nil {
		r.resolveAdapters(pkg)
	}
	var mistakes error
	for _, dir := range exercises {
		if pkg := api.Packages[dir]; pkg != nil {
			r.resolvePackage(pkg)
			mistakes = errors.Join(mistakes, r.resolveDrivers(pkg))
		}
	}
	return api, mistakes
}

// ShowFunc returns the name of the adapter's ShowX, or "" if it has none.
func (api *API) ShowFunc(x string) string {
	if api.Packages[AdapterDir].Func("Show"+x) == nil {
		return ""
	}
	return "Show" + x
}

// Func returns the function that a case calls by this name, or nil.
func (p *Package) Func(name string) *Func {
	if i := slices.IndexFunc(p.Funcs, func(f *Func) bool { return f.Name == name }); i >= 0 {
		return p.Funcs[i]
	}
	return nil
}

// AsksFor reports whether the student is to write a function or a variable of this name.
func (p *Package) AsksFor(name string) bool {
	return p.Func(name) != nil && p.Func(name).StudentWrites()
}

// NeedsAdapter reports whether calling the package's functions needs an adapter.
func (p *Package) NeedsAdapter() bool {
	return slices.ContainsFunc(p.Funcs, func(f *Func) bool { return f.UsesType(func(t *Type) bool { return t.Kind == Adapted }) })
}

// A KnownError is an error variable that cases can name.
type KnownError struct{ Name, Dir string }

// ErrorsOf lists the errors that an exercise's cases can name: its own, the given
// code's, and those of the exercises that its stub imports.
func (api *API) ErrorsOf(exercise string, exercises []string) (known []KnownError) {
	for _, dir := range append([]string{exercise}, slices.Sorted(maps.Keys(api.Packages))...) {
		if dir != exercise && slices.Contains(exercises, dir) && !slices.Contains(api.Packages[exercise].Imports, api.Root+"/"+dir) {
			continue
		}
		for _, name := range api.Packages[dir].Errors {
			if !slices.ContainsFunc(known, func(k KnownError) bool { return k.Name == name }) {
				known = append(known, KnownError{name, dir})
			}
		}
	}
	return known
}
