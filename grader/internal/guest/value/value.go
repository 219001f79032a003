// Package value is plain data on its way between a case, a function and a judge.
package value

import "strings"

// A Kind is the form of a Value.
type Kind uint8

// The forms of a Value.
const (
	Nil    Kind = iota // a nil pointer
	Atom               // a string, number or bool, as Text
	List               // a slice or array; or a map, as lists of key and value
	Record             // a struct, whose Text is the names of its Items, with spaces between
	Ref                // the result that an earlier call named Text
)

// A Value is a Go value without its type. A pointer is what it points to.
type Value struct {
	Kind  Kind
	Text  string
	Items []Value
}

// Unread stands for a value that is not nil, and is not looked into.
var Unread = Value{Kind: Ref}

// IsUnread reports whether v is Unread.
func (v Value) IsUnread() bool { return v.Kind == Ref && v.Text == "" }

// Text returns an atom.
func Text(s string) Value { return Value{Kind: Atom, Text: s} }

// Items returns a list.
func Items(items ...Value) Value { return Value{Kind: List, Items: items} }

// Size is about how many bytes the values take to write.
func Size(values ...Value) (bytes int) {
	for i := range values {
		if bytes += 4 + Size(values[i].Items...); values[i].Kind != Record {
			bytes += len(values[i].Text)
		}
	}
	return bytes
}

// Fields returns a record.
func Fields(names []string, items ...Value) Value {
	return Value{Kind: Record, Text: strings.Join(names, " "), Items: items}
}

// Field returns the named item of a record.
func (v Value) Field(name string) (Value, bool) {
	if i := v.index(name); i >= 0 {
		return v.Items[i], true
	}
	return Value{}, false
}

func (v *Value) index(name string) int {
	for i, rest := 0, v.Text; v.Kind == Record && i < len(v.Items); i++ {
		var key string
		if key, rest, _ = strings.Cut(rest, " "); key == name {
			return i
		}
	}
	return -1
}
