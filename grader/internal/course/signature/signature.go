// Package signature learns a course's functions, types and errors from the
// source of its stubs and given code, without building anything.
package signature

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
)

// AdapterDir holds the course's adapters: pairs of functions BuildX and ReadX
// that convert between plain data and a type whose fields are the student's.
const AdapterDir = "internal/adapter"

// A Package is an exercise or a piece of given code.
type Package struct {
	Dir     string // below exercises/
	Name    string
	Imports []string // import paths
	Funcs   []*Func  // exported, in order
	Structs []*Type  // those with exported fields
	Errors  []string // exported variables whose names start with Err

	types map[string]declared
	decls []declared
}

// declared is a declaration, with the file whose imports give it meaning.
type declared struct {
	node ast.Node
	file *ast.File
}

// A Func is a function, or a method whose receiver is its first parameter.
type Func struct {
	Package  string
	Name     string // Decode or Tree.Weight
	Params   []Field
	Results  []Field // without a final error
	Fallible bool    // there is a final error
	Variadic bool
}

// ID names f within the course, as in decode.Decode.
func (f *Func) ID() string { return f.Package + "." + f.Name }

// Void reports whether f returns nothing, not even an error.
func (f *Func) Void() bool { return len(f.Results) == 0 && !f.Fallible }

// Type writes f's type, with each package's name as qualify gives it.
func (f *Func) Type(qualify Qualifier) string {
	var params, results []string
	for _, p := range f.Params {
		params = append(params, p.Type.Source(qualify))
	}
	if last := len(params) - 1; f.Variadic {
		params[last] = "..." + params[last][len("[]"):]
	}
	for _, r := range f.Results {
		results = append(results, r.Type.Source(qualify))
	}
	if f.Fallible {
		results = append(results, "error")
	}
	out := strings.Join(results, ", ")
	if len(results) > 1 {
		out = "(" + out + ")"
	}
	return strings.TrimSpace("func(" + strings.Join(params, ", ") + ") " + out)
}

// Expr is the Go expression for f, in a file that calls f's package prefix.
func (f *Func) Expr(prefix string) string {
	receiver, method, isMethod := strings.Cut(f.Name, ".")
	switch {
	case !isMethod:
		return prefix + f.Name
	case strings.HasPrefix(f.Params[0].Type.String(), "*"):
		return "(*" + prefix + receiver + ")." + method
	}
	return prefix + f.Name
}

// An API is everything under a course's exercises/.
type API struct {
	Root     string // the import path of exercises/
	Packages map[string]*Package
	Adapters []string // X, for each BuildX and ReadX

	named   map[string]*Type
	adapted map[string]*Type
}

// Load reads the Go files in files, whose paths start at exercises/. It resolves
// the signatures of the packages named in exercises.
func Load(module string, files map[string][]byte, exercises []string) (*API, error) {
	api := &API{Root: module + "/exercises", Packages: map[string]*Package{}, named: map[string]*Type{}, adapted: map[string]*Type{}}
	fset := token.NewFileSet()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		dir, ok := strings.CutPrefix(path.Dir(name), "exercises/")
		if !ok || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(fset, name, files[name], parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		api.add(dir, file)
	}
	for _, dir := range append([]string{AdapterDir}, exercises...) {
		if pkg := api.Packages[dir]; pkg != nil {
			if err := api.resolvePackage(pkg); err != nil {
				return nil, fmt.Errorf("package %s: %w", dir, err)
			}
		}
	}
	return api, nil
}

func (api *API) add(dir string, file *ast.File) {
	pkg := api.Packages[dir]
	if pkg == nil {
		pkg = &Package{Dir: dir, Name: file.Name.Name, types: map[string]declared{}}
		api.Packages[dir] = pkg
	}
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		pkg.Imports = append(pkg.Imports, imported)
	}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.File, *ast.GenDecl:
			return true
		case *ast.FuncDecl:
			pkg.decls = append(pkg.decls, declared{node, file})
		case *ast.TypeSpec:
			pkg.types[node.Name.Name] = declared{node, file}
			pkg.decls = append(pkg.decls, declared{node, file})
		case *ast.ValueSpec:
			for _, name := range node.Names {
				if strings.HasPrefix(name.Name, "Err") && name.Name != "Error" && !isConstant(file, node) {
					pkg.Errors = append(pkg.Errors, name.Name)
				}
			}
		}
		return false
	})
}

func isConstant(file *ast.File, spec ast.Spec) bool {
	return slices.ContainsFunc(file.Decls, func(decl ast.Decl) bool {
		group, ok := decl.(*ast.GenDecl)
		return ok && group.Tok == token.CONST && slices.Contains(group.Specs, spec)
	})
}

func (api *API) resolvePackage(pkg *Package) error {
	for _, d := range pkg.decls {
		s := scope{api, pkg, d.file}
		switch node := d.node.(type) {
		case *ast.TypeSpec:
			// A type that no case can use is no fault until a function takes it.
			if t, err := s.resolve(node.Name); err == nil && len(t.Fields) > 0 && node.Name.IsExported() {
				pkg.Structs = append(pkg.Structs, t)
			}
		case *ast.FuncDecl:
			if !Exported(node) {
				continue
			}
			f, err := s.function(node)
			if err != nil {
				return fmt.Errorf("%s: %w", NameOf(node), err)
			}
			pkg.Funcs = append(pkg.Funcs, f)
		}
	}
	if pkg.Dir == AdapterDir {
		for _, f := range pkg.Funcs {
			if x, ok := strings.CutPrefix(f.Name, "Build"); ok && len(f.Params) == 1 && len(f.Results) == 1 {
				api.Adapters = append(api.Adapters, x)
				api.adapted[f.Results[0].Type.String()] = f.Params[0].Type
			}
		}
		// Types resolved so far did not know of the adapters.
		clear(api.named)
	}
	return nil
}

// Shower returns the name of the adapter's ShowX, or "" if it has none.
func (api *API) Shower(x string) string {
	if api.Packages[AdapterDir].Func("Show"+x) == nil {
		return ""
	}
	return "Show" + x
}

// NameOf returns the name by which a case calls decl: Decode or Tree.Weight.
func NameOf(decl *ast.FuncDecl) string {
	if decl.Recv == nil || len(decl.Recv.List) == 0 {
		return decl.Name.Name
	}
	for node := range ast.Preorder(decl.Recv.List[0].Type) {
		if receiver, ok := node.(*ast.Ident); ok {
			return receiver.Name + "." + decl.Name.Name
		}
	}
	return decl.Name.Name
}

// Exported reports whether decl can be named from another package.
func Exported(decl *ast.FuncDecl) bool {
	return decl.Name.IsExported() && ast.IsExported(NameOf(decl))
}

// IsStub reports whether decl does nothing but panic with a TODO.
func IsStub(decl *ast.FuncDecl) bool {
	if decl.Body == nil || len(decl.Body.List) != 1 {
		return false
	}
	statement, ok := decl.Body.List[0].(*ast.ExprStmt)
	if !ok {
		return false
	}
	call, ok := statement.X.(*ast.CallExpr)
	if !ok || len(call.Args) != 1 {
		return false
	}
	name, isName := call.Fun.(*ast.Ident)
	text, isText := call.Args[0].(*ast.BasicLit)
	return isName && isText && name.Name == "panic" && strings.HasPrefix(text.Value, `"TODO`)
}

// Func returns the function that a case calls by this name, or nil.
func (p *Package) Func(name string) *Func {
	if i := slices.IndexFunc(p.Funcs, func(f *Func) bool { return f.Name == name }); i >= 0 {
		return p.Funcs[i]
	}
	return nil
}

// Adapted reports whether calling the package's functions needs an adapter.
func (p *Package) Adapted() bool {
	return slices.ContainsFunc(p.Funcs, func(f *Func) bool { return f.Uses(func(t *Type) bool { return t.Kind == Adapted }) })
}

// Uses reports whether f takes or returns a type that passes test, whole or as a part.
func (f *Func) Uses(test func(*Type) bool) bool {
	seen := map[*Type]bool{}
	var uses func(*Type) bool
	anyUses := func(fields []Field) bool {
		return slices.ContainsFunc(fields, func(f Field) bool { return uses(f.Type) })
	}
	uses = func(t *Type) bool {
		if t == nil || seen[t] {
			return false
		}
		seen[t] = true
		return test(t) || uses(t.Elem) || anyUses(t.Fields)
	}
	return anyUses(f.Params) || anyUses(f.Results)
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
