package signature

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
)

// A resolver turns what a checker found into functions and types.
type resolver struct {
	*checker
	named       map[*types.Named]*Type
	adapted     map[string]*Type
	bytesAsText *atomic.Bool
	in          *types.Package // whose constants may stand for a plain number
}

func (r *resolver) resolveAdapters(pkg *Package) {
	r.resolvePackage(pkg)
	for _, f := range pkg.Funcs {
		if x, ok := strings.CutPrefix(f.Name, "Build"); ok && len(f.Params) == 1 && len(f.Results) == 1 {
			r.api.Adapters = append(r.api.Adapters, x)
			r.adapted[f.Results[0].Type.String()] = f.Params[0].Type
		}
	}
	// Types resolved so far did not know of the adapters.
	clear(r.named)
}

func (r *resolver) resolvePackage(pkg *Package) {
	r.in = r.check(pkg)
	for _, file := range pkg.files {
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.File, *ast.GenDecl:
				return true
			case *ast.FuncDecl:
				if object, ok := r.info.Defs[node.Name].(*types.Func); ok && object.Exported() {
					pkg.Funcs = append(pkg.Funcs, r.function(pkg, NameOf(node), object, object.Signature(), object.Signature().Recv()))
				}
			case *ast.ValueSpec:
				r.variable(pkg, node)
			case *ast.TypeSpec:
				if object := r.info.Defs[node.Name]; object != nil && object.Exported() && node.TypeParams == nil && !node.Assign.IsValid() {
					r.namedType(pkg, object)
				}
			}
			return false
		})
	}
}

func (r *resolver) namedType(pkg *Package, object types.Object) {
	if t := r.resolve(object.Type()); t.Fields != nil || t.Constants != nil {
		pkg.Types = append(pkg.Types, t)
	}
	set, ok := object.Type().Underlying().(*types.Interface)
	if !ok || !set.IsMethodSet() && set.NumMethods() == 0 {
		return
	}
	for method := range set.Methods() {
		// One that embeds a type of the standard library looks like a constraint here.
		if method.Exported() && !slices.ContainsFunc(slices.Collect(set.EmbeddedTypes()), r.constrains) {
			f := r.function(pkg, object.Name()+"."+method.Name(), method, method.Signature(), types.NewParam(0, nil, "", object.Type()))
			f.Form, pkg.Funcs = max(f.Form, InterfaceMethod), append(pkg.Funcs, f)
		}
	}
}

// constrains reports whether an interface that embeds t is only for type parameters.
func (r *resolver) constrains(t types.Type) bool {
	if named, ok := t.(*types.Named); ok && named.Obj().Pkg() != nil && !r.isOurs(named) {
		return named.Obj().Pkg().Path() == "cmp"
	}
	set, ok := t.Underlying().(*types.Interface)
	return !ok || set.IsComparable() && set.NumEmbeddeds() == 0 || slices.ContainsFunc(slices.Collect(set.EmbeddedTypes()), r.constrains)
}

func (r *resolver) isOurs(t *types.Named) bool {
	return t.Obj().Pkg() != nil && strings.HasPrefix(t.Obj().Pkg().Path(), r.api.Root+"/")
}

// variable adds one that the stub leaves to the student.
func (r *resolver) variable(pkg *Package, spec *ast.ValueSpec) {
	object := r.info.Defs[spec.Names[0]]
	if object == nil || !object.Exported() {
		return
	}
	if len(spec.Values) == 1 {
		literal, _ := spec.Values[0].(*ast.FuncLit)
		if sig, ok := object.Type().Underlying().(*types.Signature); ok && literal != nil && IsStub(literal.Body) {
			f := r.function(pkg, object.Name(), object, sig, nil)
			f.Form, pkg.Funcs = max(f.Form, FuncVariable), append(pkg.Funcs, f)
		}
	} else if spec.Values == nil && strings.HasPrefix(spec.Comment.Text(), "TODO") {
		f := r.function(pkg, object.Name(), object, types.NewSignatureType(nil, nil, nil, nil, nil, false), nil)
		f.Form, f.Results, pkg.Funcs = Variable, r.fields(types.NewParam(0, nil, "", object.Type())), append(pkg.Funcs, f)
	}
}

func (r *resolver) function(pkg *Package, name string, object types.Object, sig *types.Signature, receiver *types.Var) *Func {
	f := &Func{Package: pkg.Name, Name: name, Variadic: sig.Variadic(), At: r.fset.Position(object.Pos())}
	params, results := slices.Collect(sig.Params().Variables()), slices.Collect(sig.Results().Variables())
	if receiver != nil {
		params = slices.Insert(params, 0, receiver)
	}
	if n := len(results); n > 0 && results[n-1].Type() == errorType {
		results, f.ReturnsError = results[:n-1], true
	}
	f.Params, f.Results = r.fields(params...), r.fields(results...)
	if sig.TypeParams() != nil || sig.RecvTypeParams() != nil || !token.IsExported(name) || strings.Contains(f.Type(ByName), "invalid type") {
		f.Form = DriverOnly
		f.Declaration = types.ObjectString(object, func(p *types.Package) string { return strings.TrimSuffix(p.Name(), pkg.Name) })
	}
	return f
}

func (r *resolver) fields(variables ...*types.Var) (fields []Field) {
	for _, v := range variables {
		t := r.resolve(v.Type())
		t.unseen = t.Has(func(part *Type) bool { return part.Kind == Opaque })
		fields = append(fields, Field{v.Name(), t})
	}
	return fields
}

func (r *resolver) resolve(goType types.Type) *Type {
	t := r.plain(types.Unalias(goType))
	if len(r.adapted) > 0 {
		if form := r.adapted[t.String()]; form != nil {
			return &Type{Kind: Adapted, Elem: form, written: t}
		}
	}
	return t
}

func (r *resolver) plain(goType types.Type) *Type {
	switch goType := goType.(type) {
	case *types.Basic:
		if t := r.basic(goType); t != nil {
			return t
		}
	case *types.Named:
		return r.resolveNamed(goType)
	case *types.Pointer:
		if goType.String() == "*math/big.Int" {
			return &Type{Kind: BigInt}
		}
		return &Type{Kind: Pointer, Elem: r.resolve(goType.Elem())}
	case *types.Slice:
		return &Type{Kind: Slice, Elem: r.resolve(goType.Elem())}
	case *types.Array:
		return &Type{Kind: Array, Size: int(goType.Len()), Elem: r.resolve(goType.Elem())}
	case *types.Map:
		if key := r.resolve(goType.Key()); key.Kind <= Float {
			return &Type{Kind: Map, Key: key, Elem: r.resolve(goType.Elem())}
		}
	case *types.Struct:
		t := &Type{Kind: Struct, unspelt: goType}
		for field := range goType.Fields() {
			if field.Exported() {
				t.Fields = append(t.Fields, Field{field.Name(), r.resolve(field.Type())})
			}
		}
		return t
	}
	return &Type{Kind: Opaque, unspelt: goType}
}

func (r *resolver) basic(b *types.Basic) *Type {
	// Package reflect knows no rune and no byte.
	t := &Type{name: types.Typ[b.Kind()].Name(), Char: b.Name() == "rune" || b.Name() == "byte", BytesAsText: r.bytesAsText}
	family := strings.TrimRight(t.name, "0123456789")
	kind, ok := map[string]Kind{"string": String, "bool": Bool, "int": Int, "uint": Uint, "float": Float}[family]
	if !ok {
		return nil
	}
	if t.Kind = kind; kind >= Int {
		size, _ := strconv.Atoi(t.name[len(family):])
		t.Size = cmp.Or(size, strconv.IntSize)
		t.Constants = constants(r.in, t, func(of types.Type) bool { _, plain := of.(*types.Basic); return plain })
	}
	return t
}

func (r *resolver) resolveNamed(named *types.Named) *Type {
	if t := r.named[named]; t != nil {
		return t
	}
	object := named.Obj()
	_, isBasic := named.Underlying().(*types.Basic)
	switch {
	case named.String() == "time.Time":
		return &Type{Kind: Time, path: "time", name: "Time"}
	case !r.isOurs(named) && !isBasic:
		return &Type{Kind: Opaque, unspelt: named}
	}
	// Recorded before its parts are read, since they may refer back to it.
	t := &Type{Kind: Struct, path: object.Pkg().Path(), name: object.Name()}
	if r.named[named] = t; named.TypeArgs() != nil {
		t.unspelt = named
	}
	under := r.plain(named.Underlying())
	t.Kind, t.Size, t.Key, t.Elem, t.Fields, t.Char, t.BytesAsText = under.Kind, under.Size, under.Key, under.Elem, under.Fields, under.Char, r.bytesAsText
	if isBasic && !t.IsDuration() {
		t.Constants = constants(object.Pkg(), t, func(of types.Type) bool { return of == named })
	}
	return t
}

// constants returns those of a package that are of the right type, and whose value a t can hold.
func constants(pkg *types.Package, t *Type, fits func(types.Type) bool) (all []Constant) {
	for _, object := range declared(pkg) {
		c, ok := object.(*types.Const)
		if !ok || !fits(c.Type()) {
			continue
		}
		switch v, whole := c.Val(), constant.ToInt(c.Val()); {
		case t.Kind == String && v.Kind() == constant.String:
			all = append(all, Constant{c.Name(), constant.StringVal(v)})
		case t.Kind == Bool && v.Kind() == constant.Bool:
			all = append(all, Constant{c.Name(), v.ExactString()})
		case (t.Kind == Int || t.Kind == Uint) && whole.Kind() == constant.Int:
			all = append(all, Constant{c.Name(), whole.ExactString()})
		case t.Kind == Float && constant.ToFloat(v).Kind() == constant.Float:
			f, _ := constant.Float64Val(v)
			all = append(all, Constant{c.Name(), strconv.FormatFloat(f, 'g', -1, t.Size)})
		}
	}
	return all
}
