// Package yamlnode is YAML as it is written: text, lists and mappings with their
// line numbers, before any Go type gives them a meaning.
package yamlnode

import "fmt"

// A Kind is the form of a Node.
type Kind uint8

// The forms of a Node.
const (
	Scalar Kind = iota
	List
	Mapping
)

// A Node is a piece of YAML, with aliases and merge keys resolved.
type Node struct {
	Kind   Kind
	Text   string  // of a scalar, as typed
	Quoted bool    // the scalar is in quotes, or a block
	File   bool    // the scalar is tagged !file
	Flow   bool    // the list or mapping is in brackets
	Merged bool    // the key came through <<
	Faulty bool    // its mistake is reported, so others about it would be noise
	Ref    string  // if the scalar is a $name, the Go type of what it names
	Anchor *Node   // what an alias stands for; the alias is a copy at its own line
	Items  []*Node // of a list; or a mapping's values
	Keys   []*Node // of a mapping, in order

	Line, Column int
}

// Text returns a scalar.
func Text(s string) *Node { return &Node{Text: s} }

// Bare returns a scalar that is shown as it is, never in quotes.
func Bare(s string) *Node { return &Node{Text: s, Ref: "text"} }

// Blank reports whether nothing was written where n stands.
func (n *Node) Blank() bool { return n.Kind == Scalar && n.Text == "" && !n.Quoted && !n.File }

// Describe words n for a message.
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

// An Error is a mistake at a line.
type Error struct {
	Line    int
	Message string
	Node    *Node // nil if the text could not be parsed
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// Errorf returns an error at n's line.
func (n *Node) Errorf(format string, args ...any) error {
	return &Error{n.Line, fmt.Sprintf(format, args...), n}
}
