package signature

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"path"
	"strconv"
	"strings"
)

// A Kind is what a type's values look like.
type Kind int

// The kinds of type that a case can pass or expect.
const (
	String Kind = iota
	Bool
	Int
	Uint
	Float
	BigInt
	Slice
	Array
	Map
	Struct
	Pointer
	Adapted // crosses as Elem, through an adapter
)

// A Type is a Go type, as far as cases need to know it.
type Type struct {
	Kind      Kind
	Size      int // bits of a number; length of an array
	Key, Elem *Type
	Fields    []Field // exported

	path, name string // of a named type
	written    *Type  // what an Adapted type is in Go
}

// A Field is a parameter, a result or a field of a struct.
type Field struct {
	Name string
	Type *Type
}

// A Qualifier returns what goes before a name from the package with this path.
type Qualifier func(importPath string) string

// ByName qualifies as package reflect does.
func ByName(importPath string) string { return path.Base(importPath) + "." }

func (t *Type) String() string { return t.Source(ByName) }

// Source writes t as Go.
func (t *Type) Source(qualify Qualifier) string {
	switch {
	case t.written != nil:
		return t.written.Source(qualify)
	case t.path != "":
		return qualify(t.path) + t.name
	case t.name != "":
		return t.name
	case t.Kind == BigInt:
		return "*" + qualify("math/big") + "Int"
	case t.Kind == Pointer:
		return "*" + t.Elem.Source(qualify)
	case t.Kind == Array:
		return fmt.Sprintf("[%d]%s", t.Size, t.Elem.Source(qualify))
	case t.Kind == Map:
		return "map[" + t.Key.Source(qualify) + "]" + t.Elem.Source(qualify)
	}
	return "[]" + t.Elem.Source(qualify)
}

func basic(name string) *Type {
	switch name {
	case "string":
		return &Type{Kind: String, name: name}
	case "bool":
		return &Type{Kind: Bool, name: name}
	case "byte":
		return basic("uint8")
	case "rune":
		return basic("int32")
	}
	family := strings.TrimRight(name, "0123456789")
	kind, ok := map[string]Kind{"int": Int, "uint": Uint, "float": Float}[family]
	if !ok {
		return nil
	}
	size, err := strconv.Atoi(name[len(family):])
	if err != nil {
		size = strconv.IntSize
	}
	return &Type{Kind: kind, Size: size, name: name}
}

// A scope resolves the names of one file.
type scope struct {
	api  *API
	pkg  *Package
	file *ast.File
}

var errUnsupported = errors.New("cases can pass only strings, numbers, bools, *big.Int, slices, arrays, pointers, " +
	"maps whose keys are strings, numbers or bools, and named types of the course's own; unexport the function or change its signature")

func (s scope) function(decl *ast.FuncDecl) (*Func, error) {
	if decl.Type.TypeParams != nil {
		return nil, errors.New("a case cannot call a generic function; unexport it or give it plain types")
	}
	f := &Func{Package: s.pkg.Name, Name: NameOf(decl)}
	params := decl.Type.Params.List
	if len(params) > 0 {
		_, f.Variadic = params[len(params)-1].Type.(*ast.Ellipsis)
	}
	if decl.Recv != nil {
		params = append(decl.Recv.List[:1:1], params...)
	}
	var results []*ast.Field
	if decl.Type.Results != nil {
		results = decl.Type.Results.List
	}
	if n := len(results); n > 0 {
		if name, ok := results[n-1].Type.(*ast.Ident); ok && name.Name == "error" {
			results, f.Fallible = results[:n-1], true
		}
	}
	var paramErr, resultErr error
	f.Params, paramErr = s.fields(params, false)
	f.Results, resultErr = s.fields(results, false)
	return f, errors.Join(paramErr, resultErr)
}

func (s scope) fields(list []*ast.Field, ofStruct bool) ([]Field, error) {
	var fields []Field
	for _, field := range list {
		names := field.Names
		if len(names) == 0 {
			names = []*ast.Ident{{}}
			if ofStruct {
				names = FieldNames(field)
			}
		}
		for _, name := range names {
			if ofStruct && !name.IsExported() {
				continue
			}
			t, err := s.resolve(field.Type)
			if err != nil {
				return nil, err
			}
			fields = append(fields, Field{name.Name, t})
		}
	}
	return fields, nil
}

// FieldNames returns the names of a struct's field. An embedded one has its type's.
func FieldNames(field *ast.Field) []*ast.Ident {
	names := field.Names
	for node := range ast.Preorder(field.Type) {
		if name, ok := node.(*ast.Ident); ok && len(field.Names) == 0 {
			names = []*ast.Ident{name}
		}
	}
	return names
}

func (s scope) resolve(expr ast.Expr) (*Type, error) {
	t, err := s.plain(expr)
	if err != nil {
		return nil, err
	}
	if form := s.api.adapted[t.String()]; form != nil {
		return &Type{Kind: Adapted, Elem: form, written: t}, nil
	}
	return t, nil
}

func (s scope) plain(expr ast.Expr) (*Type, error) {
	around := func(t *Type, elem ast.Expr) (_ *Type, err error) {
		t.Elem, err = s.resolve(elem)
		return t, err
	}
	switch expr := expr.(type) {
	case *ast.Ident:
		if _, own := s.pkg.types[expr.Name]; own {
			return s.api.resolveNamed(s.pkg, expr.Name)
		}
		if t := basic(expr.Name); t != nil {
			return t, nil
		}
	case *ast.SelectorExpr:
		if dir, ok := strings.CutPrefix(s.importOf(expr), s.api.Root+"/"); ok && s.api.Packages[dir] != nil {
			return s.api.resolveNamed(s.api.Packages[dir], expr.Sel.Name)
		}
	case *ast.StarExpr:
		if to, ok := expr.X.(*ast.SelectorExpr); ok && s.importOf(to) == "math/big" && to.Sel.Name == "Int" {
			return &Type{Kind: BigInt}, nil
		}
		return around(&Type{Kind: Pointer}, expr.X)
	case *ast.Ellipsis:
		return around(&Type{Kind: Slice}, expr.Elt)
	case *ast.ArrayType:
		if expr.Len == nil {
			return around(&Type{Kind: Slice}, expr.Elt)
		}
		if length, ok := expr.Len.(*ast.BasicLit); ok && length.Kind == token.INT {
			n, _ := strconv.ParseInt(length.Value, 0, 0)
			return around(&Type{Kind: Array, Size: int(n)}, expr.Elt)
		}
	case *ast.MapType:
		key, err := s.resolve(expr.Key)
		if err == nil && key.Kind <= Float {
			return around(&Type{Kind: Map, Key: key}, expr.Value)
		}
	}
	return nil, errUnsupported
}

func (s scope) importOf(selector *ast.SelectorExpr) string {
	name, _ := selector.X.(*ast.Ident)
	for _, spec := range s.file.Imports {
		if imported, _ := strconv.Unquote(spec.Path.Value); name != nil && ImportName(spec) == name.Name {
			return imported
		}
	}
	return ""
}

// ImportName returns the name by which a file knows an import.
func ImportName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	imported, _ := strconv.Unquote(spec.Path.Value)
	return path.Base(strings.TrimSuffix(imported, "/v2"))
}

func (api *API) resolveNamed(pkg *Package, name string) (*Type, error) {
	key := pkg.Dir + "." + name
	if t := api.named[key]; t != nil {
		return t, nil
	}
	spec, ok := pkg.types[name].node.(*ast.TypeSpec)
	if !ok || spec.TypeParams != nil {
		return nil, errUnsupported
	}
	s := scope{api, pkg, pkg.types[name].file}
	// Recorded before its parts are read, since they may refer back to it.
	t := &Type{Kind: Struct, path: api.Root + "/" + pkg.Dir, name: name}
	api.named[key] = t
	var err error
	if body, ok := spec.Type.(*ast.StructType); ok {
		t.Fields, err = s.fields(body.Fields.List, true)
	} else if under, underErr := s.resolve(spec.Type); underErr != nil {
		err = underErr
	} else if spec.Assign.IsValid() {
		*t = *under
	} else {
		t.Kind, t.Size, t.Key, t.Elem, t.Fields = under.Kind, under.Size, under.Key, under.Elem, under.Fields
	}
	if err != nil {
		delete(api.named, key)
		return nil, err
	}
	return t, nil
}
