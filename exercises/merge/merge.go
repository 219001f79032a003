// Package merge builds a Huffman tree by Huffman's own method: join the two
// lightest trees, again and again, until one is left.
//
// How you break ties, and which side each tree goes on, are your choice.
// You may reorder a slice that you are given.
package merge

import (
	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// MakeLeafSet returns one leaf for each pair, lightest first. The pairs come in
// any order, and leaves of equal weight may too. No pairs give no leaves.
func MakeLeafSet(pairs []support.Pair) []*leaf.Tree {
	panic("TODO: MakeLeafSet")
}

// SuccessiveMerge joins the two lightest trees until one tree is left, and
// returns it. The trees come lightest first. They may be leaves or whole trees;
// each must end up, unchanged, as a subtree of the result. One tree is its own
// answer. With no trees, the error is support.ErrEmpty.
func SuccessiveMerge(trees []*leaf.Tree) (*leaf.Tree, error) {
	panic("TODO: SuccessiveMerge")
}

// GenerateHuffmanTree returns an optimal tree for pairs, which come in any
// order: it has one leaf for each pair, and no other tree has a smaller sum of
// weight times code length. One pair gives a lone leaf. With no pairs, the
// error is support.ErrEmpty.
func GenerateHuffmanTree(pairs []support.Pair) (*leaf.Tree, error) {
	panic("TODO: GenerateHuffmanTree")
}
