package gradertest

import (
	"cmp"
	"reflect"
	"slices"

	"example.com/huffgrade/grader/internal/course/signature"
)

// declaredAs reports whether fn has f's signature.
func declaredAs(fn reflect.Type, f *signature.Func) bool {
	if f.Form == signature.Variable {
		return fn.Kind() == reflect.Pointer && sameType(fn.Elem(), f.Results[0].Type)
	} else if fn.Kind() != reflect.Func {
		return false
	}
	results := slices.Collect(fn.Outs())
	if last := len(results) - 1; f.ReturnsError && (last < 0 || results[last] != reflect.TypeFor[error]()) {
		return false
	} else if f.ReturnsError {
		results = results[:last]
	}
	same := func(t reflect.Type, field signature.Field) bool { return sameType(t, field.Type) }
	return slices.EqualFunc(slices.Collect(fn.Ins()), f.Params, same) && slices.EqualFunc(results, f.Results, same)
}

// sameType does not compare the names of the student's own types, which may be aliases.
func sameType(t reflect.Type, want *signature.Type) bool {
	if !want.Visible() {
		return true
	}
	switch want.Kind {
	case signature.Adapted:
		return t.Kind() == reflect.Pointer == (want.String()[0] == '*')
	case signature.Struct:
		return t.Kind() == reflect.Struct
	case signature.Pointer:
		return t.Kind() == reflect.Pointer && sameType(t.Elem(), want.Elem)
	case signature.Slice:
		return t.String() == want.String() || t.Kind() == reflect.Slice && sameType(t.Elem(), want.Elem)
	case signature.Map, signature.Array:
		return (t.Kind() == reflect.Array || t.Kind() == reflect.Map && sameType(t.Key(), cmp.Or(want.Key, want))) && sameType(t.Elem(), want.Elem)
	}
	return t.String() == want.String()
}
