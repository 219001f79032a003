// Package casevalue converts between YAML and values, as a Go type directs.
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

// A Codec knows a course's notations.
type Codec []kit.Notation

func (c Codec) notation(t *signature.Type) *kit.Notation {
	if t.Kind == signature.Adapted || t.Kind == signature.Struct || t.Kind == signature.Pointer {
		name := t.String()
		if i := slices.IndexFunc(c, func(n kit.Notation) bool { return n.Type == name }); i >= 0 {
			return &c[i]
		}
	}
	return nil
}

// Read gives n the meaning of a t. Its errors are [*yamlnode.Error]s, joined.
func (c Codec) Read(n *yamlnode.Node, t *signature.Type) (value.Value, error) {
	if n.Ref != "" && !assignable(n.Ref, t) {
		return value.Value{}, n.Errorf("%s is a %s, and a %s is needed here; pass another value, or for text put it in quotes", n.Text, n.Ref, t)
	} else if n.Ref != "" {
		return value.Value{Kind: value.Ref, Text: n.Text[1:]}, nil
	}
	if notation := c.notation(t); notation != nil {
		if ref := firstRef(n); ref != nil {
			return value.Value{}, ref.Errorf("%s cannot stand inside a %s; make that with a call of its own, and name it with let", ref.Text, t)
		}
		v, err := notation.Read(kitbridge.NodeOf(n))
		return kitbridge.Unwrap(v), err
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
		return value.Value{}, n.Errorf("a case cannot spell a %s; pass a $name that an earlier call gave with let, or call this from a driver in %s", t, layout.DriverName)
	case signature.Adapted:
		return c.Read(n, t.Elem)
	case signature.Slice, signature.Array:
		return c.readList(n, t)
	case signature.Map:
		if n.Kind != yamlnode.Mapping {
			return value.Value{}, n.Errorf("a %s is needed here, not %s; write {key: value, …}", t, n.Describe())
		}
		entries, err := c.readEntries(n, []signature.Field{{Type: t.Key}, {Type: t.Elem}})
		seen := map[string]bool{}
		for i := range entries {
			entries[i] = value.Items(entries[i].Items...)
			// 1 and 01 are two keys to YAML, and one to Go.
			key := entries[i].Items[0].Text
			if seen[key] && key != "" && err == nil {
				err = n.Keys[i].Errorf("the key %s is given twice; remove one", key)
			}
			seen[key] = true
		}
		return sortEntries(entries), err
	case signature.Struct:
		return c.readStruct(n, t)
	}
	return ReadAtom(n, t)
}

// assignable lets a value stand for a pointer to it, as the receiver of a method may.
// Whether it has an interface's methods shows when the call is made.
func assignable(named string, t *signature.Type) bool {
	want := t.String()
	return named == want || t.Kind == signature.Opaque || strings.Contains(want, ".") && (named == "*"+want || "*"+named == want)
}

func isNull(n *yamlnode.Node) bool {
	return n.Kind == yamlnode.Scalar && !n.Quoted && (n.Text == "~" || strings.EqualFold(n.Text, "null"))
}

// something is how a case writes [value.Unread].
const something = "something"

// ReadResult is like Read, but of a result that a case cannot spell it can only say whether it is nil.
func (c Codec) ReadResult(n *yamlnode.Node, t *signature.Type) (value.Value, error) {
	switch {
	case !t.Visible() && n.Text == something:
		v, _ := Conform(value.Unread, t)
		return v, nil
	case !t.HasLiteral() && !isNull(n):
		return value.Value{}, n.Errorf("a case cannot see into a %s, and can only want null or %s; name it with let and check it through later calls, or through a driver", t, something)
	case !t.HasLiteral():
		return value.Value{}, nil
	}
	return c.Read(n, t)
}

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

func isPairs(t *signature.Type) bool {
	return t.Kind == signature.Slice && t.Elem.Kind == signature.Struct && len(t.Elem.Fields) == 2 &&
		t.Elem.Fields[0].Type.Kind <= signature.BigInt
}

func (c Codec) readList(n *yamlnode.Node, t *signature.Type) (value.Value, error) {
	switch {
	case n.Kind == yamlnode.Mapping && isPairs(t):
		entries, err := c.readEntries(n, t.Elem.Fields)
		return value.Items(entries...), err
	case n.Kind == yamlnode.Scalar && t.Kind == signature.Slice && t.Elem.Char && !n.Blank() && !isNull(n):
		return readText(n.Text, t.Elem), nil
	case n.Kind != yamlnode.List:
		return value.Value{}, n.Errorf("a %s is needed here, not %s; write a list in [brackets]", t, n.Describe())
	case t.Kind == signature.Array && len(n.Items) != t.Size:
		return value.Value{}, n.Errorf("a %s is needed here, not %s; give %d items", t, n.Describe(), t.Size)
	}
	items, errs := make([]value.Value, len(n.Items)), make([]error, len(n.Items))
	for i, item := range n.Items {
		items[i], errs[i] = c.Read(item, t.Elem)
	}
	return value.Items(items...), errors.Join(errs...)
}

// readEntries reads each key and its value as the two fields of a record.
func (c Codec) readEntries(n *yamlnode.Node, fields []signature.Field) ([]value.Value, error) {
	var entries []value.Value
	var errs []error
	keys := names(fields)
	for i := range n.Keys {
		key, keyErr := c.Read(n.Keys[i], fields[0].Type)
		item, itemErr := c.Read(n.Items[i], fields[1].Type)
		entries = append(entries, value.Fields(keys, key, item))
		errs = append(errs, keyErr, itemErr)
	}
	return entries, errors.Join(errs...)
}

func (c Codec) readStruct(n *yamlnode.Node, t *signature.Type) (value.Value, error) {
	if n.Kind != yamlnode.Mapping && t.Fields == nil {
		return value.Value{}, n.Errorf("a %s has no fields that a case can spell; pass a $name that an earlier call gave with let, or {} for its zero value", t)
	} else if n.Kind != yamlnode.Mapping {
		return value.Value{}, n.Errorf("a %s is needed here, not %s; write a mapping of %s", t, n.Describe(), strings.Join(names(t.Fields), ", "))
	}
	// [a: 1, b: 2] is a list of pairs as surely as {a: 1, b: 2} is.
	if len(n.Keys) == 1 && isPairs(&signature.Type{Kind: signature.Slice, Elem: t}) && index(t.Fields, n.Keys[0].Text) < 0 {
		entries, err := c.readEntries(n, t.Fields)
		return entries[0], err
	}
	items, err := ReadFields(n, t.Fields, "field", c.Read)
	return value.Fields(names(t.Fields), items...), err
}

// A Reader is [Codec.Read] or [Codec.ReadResult].
type Reader func(*yamlnode.Node, *signature.Type) (value.Value, error)

// ReadFields reads a mapping that gives each of fields once, in any letter
// case. kind is what messages call a field.
func ReadFields(n *yamlnode.Node, fields []signature.Field, kind string, read Reader) ([]value.Value, error) {
	items := make([]value.Value, len(fields))
	given := make([]bool, len(fields))
	var errs []error
	misspelt := false
	for i, key := range n.Keys {
		switch at := index(fields, key.Text); {
		case at < 0:
			errs, misspelt = append(errs, key.Errorf("%s", suggest.Unknown(kind, key.Text, names(fields)))), true
		case given[at] && !key.Merged:
			errs = append(errs, key.Errorf("the %s %s is given twice; remove one", kind, fields[at].Name))
		case !given[at]:
			var err error
			items[at], err = read(n.Items[i], fields[at].Type)
			errs, given[at] = append(errs, err), true
		}
	}
	for i, field := range fields {
		if !given[i] && !misspelt {
			errs = append(errs, n.Errorf("the %s %s is missing; add it, as a %s", kind, field.Name, field.Type))
		}
	}
	return items, errors.Join(errs...)
}

func index(fields []signature.Field, name string) int {
	if i := slices.IndexFunc(fields, func(f signature.Field) bool { return f.Name == name }); i >= 0 {
		return i
	}
	return slices.IndexFunc(fields, func(f signature.Field) bool { return strings.EqualFold(f.Name, name) })
}

func names(fields []signature.Field) []string {
	out := make([]string, len(fields))
	for i, field := range fields {
		out[i] = field.Name
	}
	return out
}

func sortEntries(entries []value.Value) value.Value {
	slices.SortFunc(entries, func(a, b value.Value) int { return strings.Compare(a.Items[0].Text, b.Items[0].Text) })
	return value.Items(entries...)
}
