// Package kitbridge holds the forms in which a kit sees values and YAML. They show
// none of the engine's own, which are therefore free to change.
package kitbridge

import (
	"example.com/huffgrade/grader/internal/guest/value"
	"example.com/huffgrade/grader/internal/yamlnode"
)

// A Value is plain data that only the engine can look into.
type Value struct{ plain value.Value }

// Seal wraps a value for a kit.
func Seal(v value.Value) Value { return Value{v} }

// Open undoes Seal.
func Open(v Value) value.Value { return v.plain }

// SealAll seals each value. Nil stays nil.
func SealAll(values []value.Value) []Value { return each(values, Seal) }

// OpenAll undoes SealAll.
func OpenAll(values []Value) []value.Value { return each(values, Open) }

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

// Literal undoes NodeOf.
func Literal(n *Node) *yamlnode.Node {
	return &yamlnode.Node{Kind: n.Kind, Text: n.Text, Quoted: n.Quoted, Items: each(n.Items, Literal), Keys: each(n.Keys, Literal)}
}

// Errorf returns an error at n's line.
func (n *Node) Errorf(format string, args ...any) error {
	if n.source == nil {
		return Literal(n).Errorf(format, args...)
	}
	return n.source.Errorf(format, args...)
}

// Describe words n for an error.
func (n *Node) Describe() string { return Literal(n).Describe() }

// Brief writes n as YAML in about width characters at most.
func (n *Node) Brief(width int) string { return Literal(n).Brief(width) }
