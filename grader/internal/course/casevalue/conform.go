package casevalue

import (
	"strconv"
	"strings"
	"time"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
)

// Conform reports whether v is a value of t. v may come from a student's process, so it is not trusted.
// If v is valid, Conform returns it in the form in which values are compared: maps are sorted, structs
// have only the fields that t has, and -0 is 0. It may modify the slices inside v.
func Conform(v value.Value, t *signature.Type) (value.Value, bool) {
	switch {
	case !t.HasLiteral():
		return v, v.Kind == value.Nil || v.IsUnread()
	case v.IsUnread() && !t.Visible():
		return value.Fields(nil), true
	}
	switch t.Kind {
	case signature.Adapted:
		if v.Kind == value.Nil {
			return v, t.Elem.Kind == signature.Pointer
		}
		return Conform(v, t.Elem)
	case signature.Pointer:
		if v.Kind == value.Nil {
			return v, true
		}
		return Conform(v, t.Elem)
	case signature.Struct:
		return conformStruct(v, t)
	case signature.Slice, signature.Array:
		return conformList(v, t)
	case signature.Map:
		return conformMap(v, t)
	case signature.BigInt:
		if v.Kind == value.Nil {
			return v, true
		}
	case signature.Float:
		if v.Text == "-0" {
			v.Text = "0" // The two are equal, so they must sort alike.
		}
	}
	return v, isValidAtom(v, t)
}

// isValidAtom reports whether v is an atom whose text is a value of the scalar type t.
func isValidAtom(v value.Value, t *signature.Type) bool {
	if v.Kind != value.Atom {
		return false
	}
	var err error
	switch t.Kind {
	case signature.Bool:
		return v.Text == "true" || v.Text == "false"
	case signature.BigInt:
		digits := strings.TrimPrefix(v.Text, "-")
		allDigits := digits != "" && strings.Trim(digits, "0123456789") == ""
		return allDigits && (digits[0] != '0' || v.Text == "0")
	case signature.Time:
		_, err = time.Parse(time.RFC3339, v.Text)
	case signature.Int:
		_, err = strconv.ParseInt(v.Text, 10, t.Size)
	case signature.Uint:
		_, err = strconv.ParseUint(v.Text, 10, t.Size)
	case signature.Float:
		_, err = strconv.ParseFloat(v.Text, t.Size)
	}
	return err == nil
}

// conformStruct is [Conform] for a struct. v may have extra fields, which a student added, and they are dropped.
func conformStruct(v value.Value, t *signature.Type) (value.Value, bool) {
	if v.Kind != value.Record {
		return v, false
	}
	if !hasExactly(v, t.Fields) {
		trimmed := value.Fields(FieldNames(t.Fields))
		for _, field := range t.Fields {
			item, found := v.Field(field.Name)
			if !found {
				return v, false
			}
			trimmed.Items = append(trimmed.Items, item)
		}
		v = trimmed
	}
	for i, field := range t.Fields {
		if !conformInPlace(&v.Items[i], field.Type) {
			return v, false
		}
	}
	return v, true
}

// hasExactly reports whether record has these fields, in this order, and no others.
func hasExactly(record value.Value, fields []signature.Field) bool {
	remaining := record.Text
	for _, field := range fields {
		name, rest, _ := strings.Cut(remaining, " ")
		if name != field.Name {
			return false
		}
		remaining = rest
	}
	return remaining == "" && len(record.Items) == len(fields)
}

// conformList is [Conform] for a slice or an array.
func conformList(v value.Value, t *signature.Type) (value.Value, bool) {
	if v.Kind != value.List || t.Kind == signature.Array && len(v.Items) != t.Size {
		return v, false
	}
	for i := range v.Items {
		if !conformInPlace(&v.Items[i], t.Elem) {
			return v, false
		}
	}
	return v, true
}

// conformMap is [Conform] for a map, whose value is a list of [key, value] lists.
func conformMap(v value.Value, t *signature.Type) (value.Value, bool) {
	if v.Kind != value.List {
		return v, false
	}
	for _, entry := range v.Items {
		isPair := entry.Kind == value.List && len(entry.Items) == 2
		if !isPair || !isValidAtom(entry.Items[0], t.Key) || !conformInPlace(&entry.Items[1], t.Elem) {
			return v, false
		}
	}
	return sortedMap(v.Items), true
}

// conformInPlace replaces *v with the value that [Conform] returns for it, and reports whether *v is a value of t.
func conformInPlace(v *value.Value, t *signature.Type) (ok bool) {
	*v, ok = Conform(*v, t)
	return ok
}
