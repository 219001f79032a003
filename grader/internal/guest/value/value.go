// Package value is plain data on its way between a case, a function and a judge.
package value

// A Kind is the form of a Value.
type Kind uint8

// The forms of a Value.
const (
	Nil    Kind = iota // a nil pointer
	Atom               // a string, number or bool, as Text
	List               // a slice or array; or a map, as lists of key and value
	Record             // a struct, whose Keys name its Items
	Ref                // the result that an earlier call named Text
)

// A Value is a Go value without its type. A pointer is what it points to.
type Value struct {
	Kind  Kind
	Text  string
	Items []Value
	Keys  []string
}

// Text returns an atom.
func Text(s string) Value { return Value{Kind: Atom, Text: s} }

// Items returns a list.
func Items(items ...Value) Value { return Value{Kind: List, Items: items} }

// Size is about how many bytes the values take to write.
func Size(values ...Value) (bytes int) {
	for i := range values {
		bytes += 4 + len(values[i].Text) + Size(values[i].Items...)
	}
	return bytes
}

// Field returns the named item of a record.
func (v Value) Field(name string) (Value, bool) {
	for i, key := range v.Keys {
		if key == name {
			return v.Items[i], true
		}
	}
	return Value{}, false
}
