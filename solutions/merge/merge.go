// Package merge builds a Huffman tree by Huffman's own method: join the two
// lightest trees, again and again, until only one tree is left.
//
// When weights are equal, you choose which tree to take first. You also choose
// which side each tree goes on. You may reorder a slice that you are given.
package merge

import (
	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// MakeLeafSet returns one leaf for each pair, lightest first. Leaves of equal weight may be
// in any order. The pairs come in any order. If there are no pairs, it returns no leaves.
func MakeLeafSet(pairs []support.Pair) []*leaf.Tree {
	if len(pairs) == 0 {
		return nil
	}
	first := leaf.MakeLeaf(pairs[0].Symbol, pairs[0].Weight)
	return support.Insert(first, MakeLeafSet(pairs[1:]))
}

// SuccessiveMerge joins the two lightest trees until only one tree is left, and returns
// that tree. The slice trees is sorted, lightest first, and may hold both leaves and branches.
// Each of those trees must be in the result, unchanged, as a subtree. If there is only
// one tree, the result is that tree. If there are no trees, the error is support.ErrEmpty.
func SuccessiveMerge(trees []*leaf.Tree) (*leaf.Tree, error) {
	switch len(trees) {
	case 0:
		return nil, support.ErrEmpty
	case 1:
		return trees[0], nil
	}
	merged := leaf.MakeTree(trees[0], trees[1])
	return SuccessiveMerge(support.Insert(merged, trees[2:]))
}

// GenerateHuffmanTree returns an optimal tree with one leaf for each pair. Multiply each
// leaf's weight by the length of its code, and add up the results: the tree is optimal if
// no other tree with these leaves has a smaller sum. The pairs come in any order. One pair
// gives a tree of one leaf. If there are no pairs, the error is support.ErrEmpty.
func GenerateHuffmanTree(pairs []support.Pair) (*leaf.Tree, error) {
	return SuccessiveMerge(MakeLeafSet(pairs))
}
