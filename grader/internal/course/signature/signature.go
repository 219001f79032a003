// Package signature learns a course's functions, types and errors from the source of its stubs
// and given code, without building anything.
//
// A stub is the file that a student fills in. Given code is a package that students use but do not
// write. A driver is a function that the instructor writes so that a case can reach code which
// the case cannot call directly.
package signature

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/layout"
)

// AdapterDir is the package that holds the course's adapters. An adapter is a pair of functions,
// BuildX and ReadX, that convert between plain data and a type whose fields the student chooses.
const AdapterDir = "internal/adapter"

// An API describes every package below a course's [layout.Root].
type API struct {
	Root     string              // the import path of [layout.Root]
	Packages map[string]*Package // the packages, by their Dir
	Adapters []string            // the X of each adapter's BuildX and ReadX
}

// A Package describes an exercise, a package of given code, or the drivers of an exercise.
type Package struct {
	Dir     string   // the package's folder below [layout.Root]; for drivers, the exercise's folder plus "_test"
	Name    string   // the name in the package clause
	Imports []string // the import paths of all its files, which may repeat
	Errors  []string // the exported error variables whose names start with Err, and the exported error constants
	Drivers *Package // the file of drivers of an exercise, or nil if there is none

	// Funcs holds the exported functions and methods in source order, followed by the drivers.
	// Types holds the exported types that have exported fields or constants.
	// Both are empty for given code, except for the package [AdapterDir].
	Funcs []*Func
	Types []*Type

	files []*ast.File
}

// Load describes the packages of a module from the contents of its files, which are keyed by their
// paths from the top of the course. It resolves functions and types only for the named exercises
// and the adapters. It returns an error if a file does not parse or a driver is not valid.
func Load(module string, files map[string][]byte, exercises []string) (*API, error) {
	api := &API{Root: layout.ImportRoot(module), Packages: map[string]*Package{}}
	fset := token.NewFileSet()
	if err := api.parse(fset, files, exercises); err != nil {
		return nil, err
	}
	r := newResolver(api, fset)
	for _, pkg := range api.Packages {
		pkg.Errors = errorNames(r.check(pkg))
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

// parse adds the Go files below [layout.Root] to api.Packages. It skips test files,
// except for the file of drivers of each named exercise.
func (api *API) parse(fset *token.FileSet, files map[string][]byte, exercises []string) error {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		dir, belowRoot := layout.Relative(path.Dir(name))
		isDriver := path.Base(name) == layout.DriverName && slices.Contains(exercises, dir)
		isOtherTest := strings.HasSuffix(name, "_test.go") && !isDriver
		if !belowRoot || path.Ext(name) != ".go" || isOtherTest {
			continue
		}
		file, err := parser.ParseFile(fset, name, files[name], parser.SkipObjectResolution|parser.ParseComments)
		if err != nil {
			return fmt.Errorf("%w; fix it so that it compiles", err)
		}
		if api.Packages[dir] == nil {
			api.Packages[dir] = &Package{Dir: dir}
		}
		pkg := api.Packages[dir]
		if isDriver {
			pkg.Drivers = &Package{Dir: dir + "_test"}
			pkg = pkg.Drivers
		}
		pkg.Name = file.Name.Name
		pkg.Imports = append(pkg.Imports, Imports(file)...)
		pkg.files = append(pkg.files, file)
	}
	return nil
}

// importPath returns the import path of the course's package in the folder dir.
func (api *API) importPath(dir string) string { return api.Root + "/" + dir }

// dirOf returns the folder of the package with an import path, and whether that path is below api.Root.
func (api *API) dirOf(importPath string) (string, bool) {
	return strings.CutPrefix(importPath, api.Root+"/")
}

// ShowFunc returns "ShowX" for the adapter X if the adapter package declares a function
// of that name, and otherwise "". The course must have an adapter package.
func (api *API) ShowFunc(adapter string) string {
	name := "Show" + adapter
	if api.Packages[AdapterDir].Func(name) == nil {
		return ""
	}
	return name
}

// A KnownError is an error variable or constant that a case can name.
type KnownError struct {
	Name string
	Dir  string // the Dir of the package that declares the error
}

// ErrorsOf lists the errors that the cases of an exercise can name: the exercise's own, those of the
// given code, and those of the exercises that its stub imports. exercises names all the course's
// exercises. If two errors have the same name, only the first is listed, and the exercise's own come first.
func (api *API) ErrorsOf(exercise string, exercises []string) (known []KnownError) {
	for _, dir := range append([]string{exercise}, slices.Sorted(maps.Keys(api.Packages))...) {
		isOtherExercise := dir != exercise && slices.Contains(exercises, dir)
		if isOtherExercise && !slices.Contains(api.Packages[exercise].Imports, api.importPath(dir)) {
			continue
		}
		for _, name := range api.Packages[dir].Errors {
			if !slices.ContainsFunc(known, func(e KnownError) bool { return e.Name == name }) {
				known = append(known, KnownError{Name: name, Dir: dir})
			}
		}
	}
	return known
}

// Func returns the function with a name such as Decode or Tree.Weight, or nil if p has none.
func (p *Package) Func(name string) *Func {
	if i := slices.IndexFunc(p.Funcs, func(f *Func) bool { return f.Name == name }); i >= 0 {
		return p.Funcs[i]
	}
	return nil
}

// AsksFor reports whether the student must write a function, method or variable with this name.
func (p *Package) AsksFor(name string) bool {
	f := p.Func(name)
	return f != nil && f.StudentWrites()
}

// AskedNames returns the names of all the functions and variables that the student is to write.
func (p *Package) AskedNames() (names []string) {
	for _, f := range p.Funcs {
		if f.StudentWrites() {
			names = append(names, f.Name)
		}
	}
	return names
}

// NeedsAdapter reports whether any function of p takes or returns a type that is, or contains, an [Adapted] type.
func (p *Package) NeedsAdapter() bool {
	isAdapted := func(t *Type) bool { return t.Kind == Adapted }
	return slices.ContainsFunc(p.Funcs, func(f *Func) bool { return f.UsesType(isAdapted) })
}
