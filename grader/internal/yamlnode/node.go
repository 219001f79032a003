// Package yamlnode represents YAML as it is written: text, lists and mappings with their line
// numbers, before any Go type gives them a meaning. For example, 007 stays the text "007".
//
// [Parse] reads YAML and explains its mistakes. [Node.String], [Node.Brief] and [Diff] write
// a node on one line for a report.
package yamlnode

import "fmt"

// A Kind says whether a [Node] is a scalar, a list or a mapping.
type Kind uint8

// The kinds of [Node].
const (
	Scalar Kind = iota // a single piece of text
	List
	Mapping
)

// A Node is a YAML scalar, list or mapping. Aliases (*name) and merge keys (<<) are already resolved.
type Node struct {
	Kind  Kind
	Text  string  // the text of a scalar, as it was typed
	Items []*Node // the items of a list, or the values of a mapping
	Keys  []*Node // the keys of a mapping, in the order of Items

	Quoted bool // whether the scalar is in quotes, or is a block that starts with | or >
	File   bool // whether the scalar has the tag !file, so that Text is a path
	Flow   bool // whether the list or mapping is written in brackets or braces
	Merged bool // whether the node is a key that its mapping inherited through <<

	// Faulty is set once a mistake in the node has been reported. Further errors about
	// the node would only follow from that mistake, and should not be shown.
	Faulty bool
	// Ref is set for a scalar such as $tree, which stands for the result of an earlier call.
	// It holds the Go type of that result. A scalar with a Ref is never written in quotes.
	Ref string
	// Anchor is set for an alias, and is the node that the alias refers to.
	// The alias itself is a shallow copy of that node, with its own line and column.
	Anchor *Node

	// Line and Column count from 1. They are 0 in a node that was not parsed.
	Line, Column int
}

// Text returns a scalar with the text s. It is written in quotes only if YAML needs them.
func Text(s string) *Node { return &Node{Text: s} }

// bareRef is the Ref of a node made by [Bare]. It names no type, and only keeps the quotes off.
const bareRef = "text"

// Bare returns a scalar that is written exactly as s, never in quotes.
func Bare(s string) *Node { return &Node{Text: s, Ref: bareRef} }

// Blank reports whether nothing was written in n's place, as after the colon of "key:".
func (n *Node) Blank() bool { return n.Kind == Scalar && n.Text == "" && !n.Quoted && !n.File }

// Add appends a key and its value to the mapping n.
func (n *Node) Add(key, value *Node) {
	n.Keys = append(n.Keys, key)
	n.Items = append(n.Items, value)
}

// Describe returns a few words that stand for n in an error message:
// "a list of 3", "a mapping", "nothing", or the start of a scalar in quotes.
func (n *Node) Describe() string {
	switch {
	case n.Kind == List:
		return fmt.Sprintf("a list of %d", len(n.Items))
	case n.Kind == Mapping:
		return "a mapping"
	case n.Blank():
		return "nothing"
	}
	return fmt.Sprintf("%.40q", n.Text)
}

// An Error is a mistake on one line of a YAML text.
type Error struct {
	Line    int
	Message string // what is wrong, then a semicolon, then how to fix it
	Node    *Node  // the node that is wrong, or nil if the text could not be made into a node
}

// Error returns the message with its line number in front.
func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// Errorf returns an [*Error] about n, at n's line.
func (n *Node) Errorf(format string, args ...any) error {
	return &Error{Line: n.Line, Message: fmt.Sprintf(format, args...), Node: n}
}

// errorAt returns an [*Error] at a line for which there is no node.
func errorAt(line int, format string, args ...any) error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}
