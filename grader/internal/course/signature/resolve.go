package signature

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"sync/atomic"

	"example.com/huffgrade/grader/internal/typecheck"
)

// errorType is Go's built-in type error.
var errorType = types.Universe.Lookup("error").Type()

// A resolver type-checks a course's declarations, and describes them as [Func] and [Type] values.
type resolver struct {
	api     *API
	fset    *token.FileSet
	checker *typecheck.Checker

	namedTypes  map[*types.Named]*Type // the named types that have been resolved
	plainForms  map[string]*Type       // the plain form of each type that has an adapter, by the type's String
	bytesAsText *atomic.Bool           // the course's [Type.BytesAsText]
	current     *types.Package         // the package being resolved, whose constants a case may write for a number
}

// newResolver returns a resolver for the packages of api, which were parsed with fset.
func newResolver(api *API, fset *token.FileSet) *resolver {
	return &resolver{
		api:         api,
		fset:        fset,
		checker:     typecheck.New(newSourceLoader(api, fset).load),
		namedTypes:  map[*types.Named]*Type{},
		plainForms:  map[string]*Type{},
		bytesAsText: new(atomic.Bool),
	}
}

// check returns the type-checked declarations of pkg. It never returns nil.
func (r *resolver) check(pkg *Package) *types.Package {
	importPath := r.api.importPath(pkg.Dir)
	checked, err := r.checker.Import(importPath)
	if err != nil {
		// The package has no files, as when an exercise has drivers but no stub.
		return types.NewPackage(importPath, pkg.Name)
	}
	return checked
}

// resolveAdapters resolves the adapter package, and records an adapter for each BuildX function in it.
// In the packages that are resolved afterwards, the result type of each BuildX is [Adapted].
func (r *resolver) resolveAdapters(pkg *Package) {
	r.resolvePackage(pkg)
	for _, f := range pkg.Funcs {
		adapter, isBuild := strings.CutPrefix(f.Name, "Build")
		if isBuild && len(f.Params) == 1 && len(f.Results) == 1 {
			r.api.Adapters = append(r.api.Adapters, adapter)
			r.plainForms[f.Results[0].Type.String()] = f.Params[0].Type
		}
	}
	// The types resolved so far may have parts that should now be Adapted.
	clear(r.namedTypes)
}

// resolvePackage fills in pkg.Funcs and pkg.Types from the package's exported top-level declarations.
func (r *resolver) resolvePackage(pkg *Package) {
	r.current = r.check(pkg)
	for _, file := range pkg.files {
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.File, *ast.GenDecl:
				return true
			case *ast.FuncDecl:
				r.addFunc(pkg, node)
			case *ast.ValueSpec:
				r.addVariable(pkg, node)
			case *ast.TypeSpec:
				r.addType(pkg, node)
			}
			return false
		})
	}
}

// addFunc adds the function or method that decl declares to pkg.Funcs, if its name is exported.
func (r *resolver) addFunc(pkg *Package, decl *ast.FuncDecl) {
	object, ok := r.checker.Defs[decl.Name].(*types.Func)
	if !ok || !object.Exported() {
		return
	}
	f := &Func{Package: pkg.Name, Name: NameOf(decl), Form: Plain}
	r.setSignature(f, object, object.Signature(), object.Signature().Recv())
	pkg.Funcs = append(pkg.Funcs, f)
}

// addVariable adds the first variable of spec to pkg.Funcs, if the variable is exported and the stub leaves
// it to the student. Such a variable holds a function literal that is a stub, or has no value and a TODO comment.
func (r *resolver) addVariable(pkg *Package, spec *ast.ValueSpec) {
	object := r.checker.Defs[spec.Names[0]]
	if object == nil || !object.Exported() {
		return
	}
	f := &Func{Package: pkg.Name, Name: object.Name()}
	sig, holdsFunc := object.Type().Underlying().(*types.Signature)
	switch {
	case holdsFunc && len(spec.Values) == 1 && isStubLiteral(spec.Values[0]):
		f.Form = FuncVariable
		r.setSignature(f, object, sig, nil)
	case spec.Values == nil && strings.HasPrefix(spec.Comment.Text(), "TODO"):
		f.Form = Variable
		f.At = r.fset.Position(object.Pos())
		f.Results = r.resolveFields(unnamedVar(object.Type()))
	default:
		return
	}
	pkg.Funcs = append(pkg.Funcs, f)
}

// isStubLiteral reports whether expr is a function literal whose body only panics with a TODO.
func isStubLiteral(expr ast.Expr) bool {
	literal, ok := expr.(*ast.FuncLit)
	return ok && IsStub(literal.Body)
}

// unnamedVar returns a parameter or result that has the type t and no name.
func unnamedVar(t types.Type) *types.Var { return types.NewParam(token.NoPos, nil, "", t) }

// addType adds the type that spec declares to pkg.Types, if it has exported fields or constants.
// For an interface that is not a constraint, it adds the exported methods to pkg.Funcs.
// It skips aliases, generic types and unexported types.
func (r *resolver) addType(pkg *Package, spec *ast.TypeSpec) {
	object := r.checker.Defs[spec.Name]
	if object == nil || !object.Exported() || spec.TypeParams != nil || spec.Assign.IsValid() {
		return
	}
	if t := r.resolveType(object.Type()); t.Fields != nil || t.Constants != nil {
		pkg.Types = append(pkg.Types, t)
	}
	iface, ok := object.Type().Underlying().(*types.Interface)
	if !ok || r.embedsConstraint(iface) {
		return
	}
	for method := range iface.Methods() {
		if method.Exported() {
			f := &Func{Package: pkg.Name, Name: object.Name() + "." + method.Name(), Form: InterfaceMethod}
			r.setSignature(f, method, method.Signature(), unnamedVar(object.Type()))
			pkg.Funcs = append(pkg.Funcs, f)
		}
	}
}

// embedsConstraint reports whether iface embeds something that makes it usable only for type parameters.
// The method IsMethodSet cannot tell, because an embedded interface of the standard library
// is a placeholder struct here, which looks like a constraint.
func (r *resolver) embedsConstraint(iface *types.Interface) bool {
	return slices.ContainsFunc(slices.Collect(iface.EmbeddedTypes()), r.isConstraint)
}

// isConstraint reports whether an interface that embeds t is usable only for type parameters.
// Of the types in the standard library's packages, only those of package cmp count as constraints.
func (r *resolver) isConstraint(t types.Type) bool {
	if named, ok := t.(*types.Named); ok && named.Obj().Pkg() != nil && !r.isCourseType(named) {
		return named.Obj().Pkg().Path() == "cmp"
	}
	iface, ok := t.Underlying().(*types.Interface)
	if !ok {
		return true
	}
	isComparable := iface.IsComparable() && iface.NumEmbeddeds() == 0
	return isComparable || r.embedsConstraint(iface)
}

// setSignature fills in the position, parameters and results of f from its declared object and the
// signature sig. receiver is nil unless f is a method. If a case cannot call f, its form becomes [DriverOnly].
func (r *resolver) setSignature(f *Func, object types.Object, sig *types.Signature, receiver *types.Var) {
	params := slices.Collect(sig.Params().Variables())
	if receiver != nil {
		params = slices.Insert(params, 0, receiver)
	}
	results := slices.Collect(sig.Results().Variables())
	if last := len(results) - 1; last >= 0 && results[last].Type() == errorType {
		results = results[:last]
		f.ReturnsError = true
	}
	f.At = r.fset.Position(object.Pos())
	f.Variadic = sig.Variadic()
	f.Params = r.resolveFields(params...)
	f.Results = r.resolveFields(results...)

	isGeneric := sig.TypeParams() != nil || sig.RecvTypeParams() != nil
	hasUnresolvedType := strings.Contains(f.Type(ByName), types.Typ[types.Invalid].Name())
	if isGeneric || hasUnresolvedType || !token.IsExported(f.Name) {
		f.Form = DriverOnly
		omitOwnPackage := func(p *types.Package) string { return strings.TrimSuffix(p.Name(), f.Package) }
		f.Declaration = types.ObjectString(object, omitOwnPackage)
	}
}

// resolveFields describes parameters or results, and records in the type of each whether it has an [Opaque] part.
func (r *resolver) resolveFields(variables ...*types.Var) (fields []Field) {
	for _, v := range variables {
		t := r.resolveType(v.Type())
		t.hasOpaquePart = t.contains(func(part *Type) bool { return part.Kind == Opaque })
		fields = append(fields, Field{Name: v.Name(), Type: t})
	}
	return fields
}

// exportedObjects returns the exported top-level objects of pkg, in source order.
func exportedObjects(pkg *types.Package) (objects []types.Object) {
	for _, name := range pkg.Scope().Names() {
		if token.IsExported(name) {
			objects = append(objects, pkg.Scope().Lookup(name))
		}
	}
	slices.SortFunc(objects, func(a, b types.Object) int { return int(a.Pos() - b.Pos()) })
	return objects
}

// errorNames returns, in source order, the names of the exported error constants of pkg, and of its exported error
// variables whose names start with Err.
func errorNames(pkg *types.Package) (names []string) {
	for _, object := range exportedObjects(pkg) {
		if isKnownError(object) {
			names = append(names, object.Name())
		}
	}
	return names
}

// isKnownError reports whether object is an error constant, or an error variable with a name such as ErrEmpty.
func isKnownError(object types.Object) bool {
	// A variable that is set to a value of the standard library, such as io.EOF,
	// has the invalid type here. That type implements every interface.
	if !types.Implements(object.Type(), errorType.Underlying().(*types.Interface)) {
		return false
	}
	switch object.(type) {
	case *types.Const:
		return object.Type() != types.Typ[types.Invalid]
	case *types.Var:
		return strings.HasPrefix(object.Name(), "Err") && object.Name() != "Error"
	}
	return false
}
