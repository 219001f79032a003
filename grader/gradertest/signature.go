package gradertest

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
)

// hasSignature reports whether fn, the type of a function or of a pointer to a variable, is as f declares it.
func hasSignature(fn reflect.Type, f *signature.Func) bool {
	if f.Form == signature.Variable {
		return fn.Kind() == reflect.Pointer && sameType(fn.Elem(), f.Results[0].Type)
	}
	if fn.Kind() != reflect.Func {
		return false
	}
	results := slices.Collect(fn.Outs())
	if f.ReturnsError {
		last := len(results) - 1
		if last < 0 || results[last] != reflect.TypeFor[error]() {
			return false
		}
		results = results[:last]
	}
	same := func(t reflect.Type, field signature.Field) bool { return sameType(t, field.Type) }
	return slices.EqualFunc(slices.Collect(fn.Ins()), f.Params, same) && slices.EqualFunc(results, f.Results, same)
}

// sameType reports whether t has the shape of want. It does not compare the names of the
// student's own types, which may be aliases.
func sameType(t reflect.Type, want *signature.Type) bool {
	if !want.Visible() {
		return true
	}
	switch want.Kind {
	case signature.Adapted:
		return (t.Kind() == reflect.Pointer) == strings.HasPrefix(want.String(), "*")
	case signature.Struct:
		return t.Kind() == reflect.Struct
	case signature.Pointer:
		return t.Kind() == reflect.Pointer && sameType(t.Elem(), want.Elem)
	case signature.Slice:
		return t.String() == want.String() || t.Kind() == reflect.Slice && sameType(t.Elem(), want.Elem)
	case signature.Map, signature.Array:
		sameKeys := t.Kind() == reflect.Array || t.Kind() == reflect.Map && sameType(t.Key(), cmp.Or(want.Key, want))
		return sameKeys && sameType(t.Elem(), want.Elem)
	}
	return t.String() == want.String()
}
