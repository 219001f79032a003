// Package encodings lists the code of every symbol in a Huffman tree.
package encodings

import (
	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// Encodings returns one Code for each leaf of tree, from left to right. The bits of a leaf
// are the path from the root to that leaf: '0' for each step left, '1' for each step right.
// The tree may be of any depth. If the whole tree is one leaf, the code of its symbol is "0".
func Encodings(tree *leaf.Tree) []support.Code {
	panic("TODO: Encodings")
}
