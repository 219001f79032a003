// Package kitbridge holds the forms in which a kit sees values and YAML. They show
// none of the engine's own, which are therefore free to change.
package kitbridge

import (
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// A Value is plain data that only the engine can look into.
type Value struct{ plain value.Value }

// Wrap wraps a value for a kit.
func Wrap(v value.Value) Value { return Value{v} }

// Unwrap undoes Seal.
func Unwrap(v Value) value.Value { return v.plain }

// WrapAll seals each value. Nil stays nil.
func WrapAll(values []value.Value) []Value { return each(values, Wrap) }

// UnwrapAll undoes SealAll.
func UnwrapAll(values []Value) []value.Value { return each(values, Unwrap) }

func each[T, U any](items []T, f func(T) U) []U {
	if items == nil {
		return nil
	}
	out := make([]U, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

// A Node is a piece of YAML.
type Node struct {
	Kind   yamlnode.Kind
	Text   string
	Quoted bool
	Items  []*Node
	Keys   []*Node

	source *yamlnode.Node // where it was read, if it was
}

// NodeOf copies n for a kit.
func NodeOf(n *yamlnode.Node) *Node {
	return &Node{n.Kind, n.Text, n.Quoted, each(n.Items, NodeOf), each(n.Keys, NodeOf), n}
}

// ToYAML undoes NodeOf.
func ToYAML(n *Node) *yamlnode.Node {
	return &yamlnode.Node{Kind: n.Kind, Text: n.Text, Quoted: n.Quoted, Items: each(n.Items, ToYAML), Keys: each(n.Keys, ToYAML)}
}

// Errorf returns an error at n's line.
func (n *Node) Errorf(format string, args ...any) error {
	if n.source == nil {
		return ToYAML(n).Errorf(format, args...)
	}
	return n.source.Errorf(format, args...)
}

// Describe words n for an error.
func (n *Node) Describe() string { return ToYAML(n).Describe() }

// Brief writes n as YAML in about width characters at most.
func (n *Node) Brief(width int) string { return ToYAML(n).Brief(width) }
