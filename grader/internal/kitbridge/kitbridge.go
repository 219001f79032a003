// Package kitbridge defines the types through which a kit (a course's own judges, generators
// and notations) sees values and YAML, and converts them to and from the engine's types.
// A kit never sees the engine's types, so those can change without breaking any kit.
package kitbridge

import (
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// A Value holds a [value.Value] in a field that a kit cannot read.
type Value struct{ plain value.Value }

// Wrap returns v in the form that is passed to a kit.
func Wrap(v value.Value) Value { return Value{v} }

// Unwrap returns the engine's value that v holds.
func Unwrap(v Value) value.Value { return v.plain }

// WrapAll applies [Wrap] to each value. It returns nil for a nil slice.
func WrapAll(values []value.Value) []Value { return convertAll(values, Wrap) }

// UnwrapAll applies [Unwrap] to each value. It returns nil for a nil slice.
func UnwrapAll(values []Value) []value.Value { return convertAll(values, Unwrap) }

// convertAll returns the result of convert for each item. It returns nil only for a nil slice.
func convertAll[T, U any](items []T, convert func(T) U) []U {
	if items == nil {
		return nil
	}
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// A Node is a YAML scalar, list or mapping, as a kit's notation reads and writes it.
type Node struct {
	Kind   yamlnode.Kind
	Text   string  // the text of a scalar
	Quoted bool    // whether a scalar is in quotes
	Items  []*Node // the items of a list, or the values of a mapping
	Keys   []*Node // the keys of a mapping, in the order of Items

	source *yamlnode.Node // the node that this is a copy of, or nil if a kit made this node
}

// NodeOf returns a deep copy of n for a kit. The copy remembers n, so that its errors have n's line.
func NodeOf(n *yamlnode.Node) *Node {
	return &Node{
		Kind:   n.Kind,
		Text:   n.Text,
		Quoted: n.Quoted,
		Items:  convertAll(n.Items, NodeOf),
		Keys:   convertAll(n.Keys, NodeOf),
		source: n,
	}
}

// ToYAML returns a deep copy of a kit's node as the engine's type. The copy has no line numbers.
func ToYAML(n *Node) *yamlnode.Node {
	return &yamlnode.Node{
		Kind:   n.Kind,
		Text:   n.Text,
		Quoted: n.Quoted,
		Items:  convertAll(n.Items, ToYAML),
		Keys:   convertAll(n.Keys, ToYAML),
	}
}

// Errorf returns an error at the line that n was read from, or at line 0 if a kit made n.
func (n *Node) Errorf(format string, args ...any) error {
	if n.source == nil {
		return ToYAML(n).Errorf(format, args...)
	}
	return n.source.Errorf(format, args...)
}

// Describe returns a few words that stand for n in an error message, such as "a list of 3".
func (n *Node) Describe() string { return ToYAML(n).Describe() }

// Brief returns n as one line of YAML, cut to about width characters.
func (n *Node) Brief(width int) string { return ToYAML(n).Brief(width) }
