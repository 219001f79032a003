// Package casevalue converts between the YAML in a case file and the values that functions
// take and return. The Go type of a parameter or a result decides what the YAML means, so 007 is
// the number seven for an int and three characters for a string.
package casevalue

import (
	"errors"
	"slices"
	"strings"

	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/internal/layout"
	"example.com/huffgrade/grader/internal/suggest"
	"example.com/huffgrade/grader/internal/yamlnode"
	"example.com/huffgrade/grader/kit"
)

// notNil is the word with which a case writes [value.Unread]: a result that is not nil and is not checked further.
const notNil = "something"

// A Codec reads and writes values as YAML. It holds a course's notations, which are the
// kit's own ways of writing particular types, such as trees. A nil Codec has no notations.
type Codec []kit.Notation

// A Reader reads a node as a value of a type. It is [Codec.Read] or [Codec.ReadResult].
type Reader func(*yamlnode.Node, *signature.Type) (value.Value, error)

// notationFor returns the notation for t, or nil. Only a struct, a pointer or an adapted type can have a notation.
func (c Codec) notationFor(t *signature.Type) *kit.Notation {
	if t.Kind != signature.Adapted && t.Kind != signature.Struct && t.Kind != signature.Pointer {
		return nil
	}
	name := t.String()
	if i := slices.IndexFunc(c, func(n kit.Notation) bool { return n.Type == name }); i >= 0 {
		return &c[i]
	}
	return nil
}

// Read reads n as a value of t. It continues after a mistake, and returns
// all the mistakes as [*yamlnode.Error] values, joined by [errors.Join].
func (c Codec) Read(n *yamlnode.Node, t *signature.Type) (value.Value, error) {
	if n.Ref != "" {
		return readRef(n, t)
	}
	if notation := c.notationFor(t); notation != nil {
		return readWithNotation(n, t, notation)
	}
	switch t.Kind {
	case signature.Pointer:
		if isNull(n) {
			return value.Value{}, nil
		}
		return c.Read(n, t.Elem)
	case signature.Opaque:
		if isNull(n) {
			return value.Value{}, nil
		}
		return value.Value{}, n.Errorf("a case cannot write out a %s; "+
			"pass a $name that an earlier call gave with let, or call this from a driver in %s", t, layout.DriverName)
	case signature.Adapted:
		return c.Read(n, t.Elem)
	case signature.Slice, signature.Array:
		return c.readList(n, t)
	case signature.Map:
		return c.readMap(n, t)
	case signature.Struct:
		return c.readStruct(n, t)
	}
	return ReadAtom(n, t)
}

// ReadResult is like [Codec.Read], for a value that a case expects. If a case cannot check the contents of a t, as
// with a struct that has no exported fields, it may write "something" for any value that is not nil. If t has an
// opaque part, such as a function or a channel, the case may write only "something" or null.
func (c Codec) ReadResult(n *yamlnode.Node, t *signature.Type) (value.Value, error) {
	switch {
	case !t.Visible() && n.Text == notNil:
		v, _ := Conform(value.Unread, t)
		return v, nil
	case t.HasLiteral():
		return c.Read(n, t)
	case isNull(n):
		return value.Value{}, nil
	}
	return value.Value{}, n.Errorf("a case cannot see into a %s, so its want can only be null or the word %s; "+
		"name it with let and check it through later calls, or through a driver", t, notNil)
}

// isNull reports whether n is null or ~ without quotes.
func isNull(n *yamlnode.Node) bool {
	return n.Kind == yamlnode.Scalar && !n.Quoted && (n.Text == "~" || strings.EqualFold(n.Text, "null"))
}

// readRef reads a $name, which stands for the result of an earlier call, in a place that needs a t.
func readRef(n *yamlnode.Node, t *signature.Type) (value.Value, error) {
	if !isAssignable(n.Ref, t) {
		return value.Value{}, n.Errorf(
			"%s is a %s, and a %s is needed here; pass another value, or for text put it in quotes", n.Text, n.Ref, t)
	}
	return value.Value{Kind: value.Ref, Text: n.Text[1:]}, nil
}

// isAssignable reports whether a result whose type is written as resultType may be passed as a t.
// As with the receiver of a method, a value of a package's type may stand for a pointer to the value, and
// the reverse. Anything may be passed as an opaque type: whether it has an interface's methods
// shows only when the call is made.
func isAssignable(resultType string, t *signature.Type) bool {
	needed := t.String()
	if resultType == needed || t.Kind == signature.Opaque {
		return true
	}
	differsByPointer := resultType == "*"+needed || "*"+resultType == needed
	return differsByPointer && strings.Contains(needed, ".")
}

// readWithNotation reads n as a value of t by calling notation, which is the kit's own way of writing that type.
// It returns an error if n contains a $name, because a notation cannot refer to the result of an earlier call.
func readWithNotation(n *yamlnode.Node, t *signature.Type, notation *kit.Notation) (value.Value, error) {
	if ref := firstRef(n); ref != nil {
		return value.Value{}, ref.Errorf(
			"%s cannot be used inside a %[2]s; make the whole %[2]s with a call of its own, and name it with let",
			ref.Text, t)
	}
	v, err := notation.Read(kitbridge.NodeOf(n))
	return kitbridge.Unwrap(v), err
}

// firstRef returns the first $name that is n or is among n's values at any depth, or nil.
func firstRef(n *yamlnode.Node) *yamlnode.Node {
	for _, item := range n.Items {
		if ref := firstRef(item); ref != nil {
			return ref
		}
	}
	if n.Ref == "" {
		return nil
	}
	return n
}

// isPair reports whether t is a struct with two exported fields, of which the first is a scalar.
// A case may write such a struct as "first: second".
func isPair(t *signature.Type) bool {
	return t.Kind == signature.Struct && len(t.Fields) == 2 && t.Fields[0].Type.Kind.IsScalar()
}

// isSliceOfPairs reports whether t is a slice of structs that have two exported fields, the first a scalar. A case
// may write such a slice as a mapping from the first field to the second.
func isSliceOfPairs(t *signature.Type) bool { return t.Kind == signature.Slice && isPair(t.Elem) }

// readList reads a slice or an array. Besides a list, n may be a
// mapping for a slice of pairs, or text for a slice of runes or bytes.
func (c Codec) readList(n *yamlnode.Node, t *signature.Type) (value.Value, error) {
	isText := n.Kind == yamlnode.Scalar && !n.Blank() && !isNull(n)
	switch {
	case n.Kind == yamlnode.Mapping && isSliceOfPairs(t):
		pairs, err := c.readPairs(n, t.Elem.Fields)
		return value.Items(pairs...), err
	case isText && t.Kind == signature.Slice && t.Elem.Char:
		return readCharacters(n.Text, t.Elem), nil
	case n.Kind != yamlnode.List:
		return value.Value{}, n.Errorf("a %s is needed here, not %s; write a list in [brackets]", t, n.Describe())
	case t.Kind == signature.Array && len(n.Items) != t.Size:
		return value.Value{}, n.Errorf("a %s is needed here, not %s; give %d items", t, n.Describe(), t.Size)
	}
	items := make([]value.Value, len(n.Items))
	errs := make([]error, len(n.Items))
	for i, item := range n.Items {
		items[i], errs[i] = c.Read(item, t.Elem)
	}
	return value.Items(items...), errors.Join(errs...)
}

// readMap reads a mapping as a Go map, which is a list of [key, value] lists sorted by the text of the keys.
func (c Codec) readMap(n *yamlnode.Node, t *signature.Type) (value.Value, error) {
	if n.Kind != yamlnode.Mapping {
		return value.Value{}, n.Errorf("a %s is needed here, not %s; write {key: value, …}", t, n.Describe())
	}
	entries, err := c.readPairs(n, []signature.Field{{Type: t.Key}, {Type: t.Elem}})
	seen := map[string]bool{}
	for i, pair := range entries {
		entries[i] = value.Items(pair.Items...)
		// YAML takes 1 and 01 for different keys, but they are the same int.
		key := pair.Items[0].Text
		if seen[key] && key != "" && err == nil {
			err = n.Keys[i].Errorf("the key %s is given twice; remove one", key)
		}
		seen[key] = true
	}
	return sortedMap(entries), err
}

// sortedMap sorts the [key, value] entries of a map in place by the text of their keys, and returns them as a list.
func sortedMap(entries []value.Value) value.Value {
	slices.SortFunc(entries, func(a, b value.Value) int { return strings.Compare(a.Items[0].Text, b.Items[0].Text) })
	return value.Items(entries...)
}

// readPairs returns a record for each entry of the mapping n, with the key as fields[0] and the value as fields[1].
func (c Codec) readPairs(n *yamlnode.Node, fields []signature.Field) ([]value.Value, error) {
	var pairs []value.Value
	var errs []error
	names := FieldNames(fields)
	for i := range n.Keys {
		first, firstErr := c.Read(n.Keys[i], fields[0].Type)
		second, secondErr := c.Read(n.Items[i], fields[1].Type)
		pairs = append(pairs, value.Fields(names, first, second))
		errs = append(errs, firstErr, secondErr)
	}
	return pairs, errors.Join(errs...)
}

// readStruct reads a mapping of all of a struct's exported fields. A struct with two such fields, the first a
// scalar, may also be written as the one entry "first: second", provided that the key is not the name of a field.
func (c Codec) readStruct(n *yamlnode.Node, t *signature.Type) (value.Value, error) {
	switch {
	case n.Kind != yamlnode.Mapping && t.Fields == nil:
		return value.Value{}, n.Errorf("a %s has no fields that a case can set; "+
			"pass a $name that an earlier call gave with let, or {} for its zero value", t)
	case n.Kind != yamlnode.Mapping:
		return value.Value{}, n.Errorf("a %s is needed here, not %s; write a mapping of %s",
			t, n.Describe(), strings.Join(FieldNames(t.Fields), ", "))
	case len(n.Keys) == 1 && isPair(t) && fieldIndex(t.Fields, n.Keys[0].Text) < 0:
		// This lets [a: 1, b: 2] be a list of pairs, just as {a: 1, b: 2} is.
		pairs, err := c.readPairs(n, t.Fields)
		return pairs[0], err
	}
	items, err := ReadFields(n, t.Fields, "field", c.Read)
	return value.Fields(FieldNames(t.Fields), items...), err
}

// ReadFields reads the mapping n, which must give each of fields exactly once, in any letter case.
// It reads each value with read, and returns the values in the order of fields.
// noun is what error messages call a field, such as "parameter".
func ReadFields(n *yamlnode.Node, fields []signature.Field, noun string, read Reader) ([]value.Value, error) {
	items := make([]value.Value, len(fields))
	given := make([]bool, len(fields))
	var errs []error
	hasUnknownKey := false
	for i, key := range n.Keys {
		switch at := fieldIndex(fields, key.Text); {
		case at < 0:
			hasUnknownKey = true
			errs = append(errs, key.Errorf("%s", suggest.Unknown(noun, key.Text, FieldNames(fields))))
		case !given[at]:
			given[at] = true
			var err error
			items[at], err = read(n.Items[i], fields[at].Type)
			errs = append(errs, err)
		case !key.Merged:
			errs = append(errs, key.Errorf("the %s %s is given twice; remove one", noun, fields[at].Name))
		}
	}
	for i, field := range fields {
		// An unknown key is probably the missing field misspelled, so one error is enough.
		if !given[i] && !hasUnknownKey {
			errs = append(errs, n.Errorf("the %s %s is missing; add it, as a %s", noun, field.Name, field.Type))
		}
	}
	return items, errors.Join(errs...)
}

// fieldIndex returns the index of the field with this name, or -1. It ignores letter case if no name matches exactly.
func fieldIndex(fields []signature.Field, name string) int {
	if i := slices.IndexFunc(fields, func(f signature.Field) bool { return f.Name == name }); i >= 0 {
		return i
	}
	return slices.IndexFunc(fields, func(f signature.Field) bool { return strings.EqualFold(f.Name, name) })
}

// FieldNames returns the name of each field, in order.
func FieldNames(fields []signature.Field) []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	return names
}
