package signature

import (
	"cmp"
	"go/constant"
	"go/types"
	"strconv"
	"strings"
)

// basicKinds gives the kind of each built-in type that a case can write, by its name without the size.
var basicKinds = map[string]Kind{"string": String, "bool": Bool, "int": Int, "uint": Uint, "float": Float}

// resolveType describes goType. The result is [Adapted] if the course has an adapter for the type.
func (r *resolver) resolveType(goType types.Type) *Type {
	t := r.resolveUnadapted(types.Unalias(goType))
	if len(r.plainForms) == 0 {
		return t
	}
	if plain := r.plainForms[t.String()]; plain != nil {
		return &Type{Kind: Adapted, Elem: plain, unadapted: t}
	}
	return t
}

// resolveUnadapted describes goType, which must not be an alias, without looking for an adapter for
// goType itself. Its elements and fields may be [Adapted]. A type that no other kind fits is [Opaque].
func (r *resolver) resolveUnadapted(goType types.Type) *Type {
	switch goType := goType.(type) {
	case *types.Basic:
		return r.resolveBasic(goType)
	case *types.Named:
		return r.resolveNamed(goType)
	case *types.Pointer:
		if goType.String() == "*math/big.Int" {
			return &Type{Kind: BigInt}
		}
		return &Type{Kind: Pointer, Elem: r.resolveType(goType.Elem())}
	case *types.Slice:
		return &Type{Kind: Slice, Elem: r.resolveType(goType.Elem())}
	case *types.Array:
		return &Type{Kind: Array, Size: int(goType.Len()), Elem: r.resolveType(goType.Elem())}
	case *types.Map:
		if key := r.resolveType(goType.Key()); key.Kind.IsBasic() {
			return &Type{Kind: Map, Key: key, Elem: r.resolveType(goType.Elem())}
		}
	case *types.Struct:
		t := &Type{Kind: Struct, goType: goType}
		for field := range goType.Fields() {
			if field.Exported() {
				t.Fields = append(t.Fields, Field{Name: field.Name(), Type: r.resolveType(field.Type())})
			}
		}
		return t
	}
	return &Type{Kind: Opaque, goType: goType}
}

// resolveBasic describes a built-in type. A number gets the untyped and built-in constants of the
// package being resolved. A type that is not in basicKinds, such as complex128, is [Opaque].
func (r *resolver) resolveBasic(basic *types.Basic) *Type {
	// Names must match those of package reflect, which says int32 for rune and uint8 for byte.
	name := types.Typ[basic.Kind()].Name()
	family := strings.TrimRight(name, "0123456789")
	kind, ok := basicKinds[family]
	if !ok {
		return &Type{Kind: Opaque, goType: basic}
	}
	t := &Type{
		Kind:        kind,
		Char:        basic.Name() == "rune" || basic.Name() == "byte",
		BytesAsText: r.bytesAsText,
		name:        name,
	}
	if kind.IsNumber() {
		bits, _ := strconv.Atoi(name[len(family):])
		t.Size = cmp.Or(bits, strconv.IntSize)
		t.Constants = constantsFor(t, r.current, isBasicType)
	}
	return t
}

// resolveNamed describes a named type. A type from outside the course
// is [Opaque], unless it is time.Time or has a built-in underlying type.
func (r *resolver) resolveNamed(named *types.Named) *Type {
	if t := r.namedTypes[named]; t != nil {
		return t
	}
	if named.String() == "time.Time" {
		return &Type{Kind: Time, pkgPath: "time", name: "Time"}
	}
	isBasic := isBasicType(named.Underlying())
	if !r.isCourseType(named) && !isBasic {
		return &Type{Kind: Opaque, goType: named}
	}
	pkg := named.Obj().Pkg()
	t := &Type{Kind: Struct, BytesAsText: r.bytesAsText, pkgPath: pkg.Path(), name: named.Obj().Name()}
	if named.TypeArgs() != nil {
		t.goType = named
	}
	// Record the type before resolving its parts, because they may refer back to it.
	r.namedTypes[named] = t

	underlying := r.resolveUnadapted(named.Underlying())
	t.Kind = underlying.Kind
	t.Size = underlying.Size
	t.Key = underlying.Key
	t.Elem = underlying.Elem
	t.Fields = underlying.Fields
	t.Char = underlying.Char
	if isBasic && !t.IsDuration() {
		t.Constants = constantsFor(t, pkg, func(constType types.Type) bool { return constType == named })
	}
	return t
}

// isBasicType reports whether t is a built-in type such as int, or the type of an untyped constant.
func isBasicType(t types.Type) bool {
	_, ok := t.(*types.Basic)
	return ok
}

// isCourseType reports whether one of the course's own packages declares t.
func (r *resolver) isCourseType(t *types.Named) bool {
	if t.Obj().Pkg() == nil {
		return false
	}
	_, inCourse := r.api.dirOf(t.Obj().Pkg().Path())
	return inCourse
}

// constantsFor returns, in source order, the exported constants of pkg
// whose type passes acceptType and whose value is of the kind of t.
func constantsFor(t *Type, pkg *types.Package, acceptType func(types.Type) bool) (constants []Constant) {
	for _, object := range exportedObjects(pkg) {
		c, ok := object.(*types.Const)
		if !ok || !acceptType(c.Type()) {
			continue
		}
		if text, ok := constantText(c.Val(), t); ok {
			constants = append(constants, Constant{Name: c.Name(), Text: text})
		}
	}
	return constants
}

// constantText returns v as the text of a value of t, and reports whether v is of the kind of t.
func constantText(v constant.Value, t *Type) (string, bool) {
	integer := constant.ToInt(v)
	switch {
	case t.Kind == String && v.Kind() == constant.String:
		return constant.StringVal(v), true
	case t.Kind == Bool && v.Kind() == constant.Bool:
		return v.ExactString(), true
	case (t.Kind == Int || t.Kind == Uint) && integer.Kind() == constant.Int:
		return integer.ExactString(), true
	case t.Kind == Float && constant.ToFloat(v).Kind() == constant.Float:
		f, _ := constant.Float64Val(v)
		return strconv.FormatFloat(f, 'g', -1, t.Size), true
	}
	return "", false
}
