// Package value defines [Value], the plain data that passes between a case, the
// student's function and a judge. It converts Go values to and from that form, and
// encodes the form as bytes for the pipes between the grader and a worker.
package value

import "strings"

// A Kind says which form a [Value] has, and so what its Text and Items mean.
type Kind uint8

// The forms of a [Value]. Their numbers are part of the encoding.
const (
	// Nil is a nil pointer. It has no Text and no Items.
	Nil Kind = iota
	// Atom is a string, number, bool or time, written out in Text.
	Atom
	// List is a slice or an array, with its elements in Items. A map is a List too:
	// each of its Items is a List of one key and the value for that key.
	List
	// Record is a struct. Items holds the exported fields, and Text holds their names,
	// in the same order and separated by spaces.
	Record
	// Ref refers to the result of an earlier call in the same case. Text is the name
	// that the case gave to that result.
	Ref
)

// A Value is the content of a Go value, without its type. A pointer that is not nil
// is represented by what it points to. The zero Value has the kind [Nil].
type Value struct {
	Kind  Kind
	Text  string
	Items []Value
}

// Unread takes the place of a Go value that is not nil but whose content was not converted, such as a result
// of a type that cases cannot look into. It is a [Ref] with no name.
var Unread = Value{Kind: Ref}

// IsUnread reports whether v is [Unread].
func (v Value) IsUnread() bool { return v.Kind == Ref && v.Text == "" }

// Text returns the [Atom] whose text is s.
func Text(s string) Value { return Value{Kind: Atom, Text: s} }

// Items returns the [List] of the given items.
func Items(items ...Value) Value { return Value{Kind: List, Items: items} }

// Fields returns the [Record] in which the field names[i] has the value items[i].
func Fields(names []string, items ...Value) Value {
	return Value{Kind: Record, Text: strings.Join(names, " "), Items: items}
}

// Size estimates how many bytes it takes to write the values out. It counts four bytes
// for each value, nested ones included, plus all text except the names of fields.
func Size(values ...Value) int {
	const bytesPerValue = 4
	total := 0
	for i := range values {
		total += bytesPerValue + Size(values[i].Items...)
		if values[i].Kind != Record {
			total += len(values[i].Text)
		}
	}
	return total
}

// Field returns the named field of a [Record]. It reports false if v is not a
// Record or has no such field.
func (v Value) Field(name string) (Value, bool) {
	if i := v.fieldIndex(name); i >= 0 {
		return v.Items[i], true
	}
	return Value{}, false
}

// fieldIndex returns the index in v.Items of the named field, or -1 if v is not a
// [Record] or has no such field.
func (v *Value) fieldIndex(name string) int {
	if v.Kind != Record {
		return -1
	}
	names := v.Text
	for i := range v.Items {
		first, rest, _ := strings.Cut(names, " ")
		if first == name {
			return i
		}
		names = rest
	}
	return -1
}
