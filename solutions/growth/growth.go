// Package growth studies the Huffman tree for the weights 1, 2, 4, 8 and so on, which is
// as unbalanced as a tree can be. It counts the work of searching a tree for a symbol.
package growth

import (
	"slices"

	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// CodeLengths returns the code lengths of the most frequent and the least frequent
// symbol in a Huffman tree of n symbols with the weights 1, 2, 4 … 2ⁿ⁻¹.
// n is from 1 to 62. If the whole tree is one leaf, its symbol has a code of one bit.
func CodeLengths(n int) (mostFrequent, leastFrequent int) {
	// Each weight is more than the sum of all the lighter weights, so the tree is a chain.
	return 1, max(1, n-1)
}

// Comparisons returns the number of comparisons that the search described below
// makes to find symbol in tree. The tree may have any shape.
//
// At each branch, the search looks at the symbols of the left subtree, from left to right,
// until one matches. If none matches, it does the same with the right subtree. Then it
// goes down into the subtree that had the match. Each symbol that it looks at counts as
// one comparison, and so does the match. Arriving at a leaf adds no comparison, so a tree
// of one leaf takes 0. If symbol is not in the tree, the error is support.ErrUnknownSymbol,
// even for a tree of one leaf.
func Comparisons(tree *leaf.Tree, symbol string) (int, error) {
	if !slices.Contains(tree.Symbols(), symbol) {
		return 0, support.ErrUnknownSymbol
	}
	count := 0
	for !tree.IsLeaf() {
		// Scanning the left side and then the right is scanning the whole tree.
		count += slices.Index(tree.Symbols(), symbol) + 1
		if slices.Contains(tree.Left().Symbols(), symbol) {
			tree = tree.Left()
		} else {
			tree = tree.Right()
		}
	}
	return count, nil
}

// Orders says how fast the answer of Comparisons grows as n gets large, for the most
// frequent and for the least frequent symbol. The tree has the n weights 1, 2, 4 … 2ⁿ⁻¹,
// and has the heavier subtree on the left of every branch. Each result must be exactly
// one of these strings: "1", "log n", "n", "n log n" or "n^2".
func Orders() (mostFrequent, leastFrequent string) {
	// The heaviest symbol takes 1 comparison. The lightest takes n + (n-1) + … + 2.
	return "1", "n^2"
}
