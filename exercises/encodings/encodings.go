// Package encodings reads the whole code table off a Huffman tree.
package encodings

import (
	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// Encodings returns one Code for each leaf of tree, from left to right. A
// leaf's bits are the path to it from the root: '0' for left, '1' for right.
// A tree may be of any depth. A tree of one leaf gives its symbol the code "0".
func Encodings(tree *leaf.Tree) []support.Code {
	panic("TODO: Encodings")
}
