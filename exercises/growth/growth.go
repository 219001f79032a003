// Package growth studies the most lopsided Huffman tree, the one for the
// weights 1, 2, 4, 8 and so on, and what it costs to search it.
package growth

import "example.com/huffgrade/exercises/leaf"

// CodeLengths returns the code lengths of the most and the least frequent
// symbol in a Huffman tree of n symbols with the weights 1, 2, 4 … 2ⁿ⁻¹.
// n is from 1 to 62. A tree of one leaf gives its symbol a code of one bit.
func CodeLengths(n int) (mostFrequent, leastFrequent int) {
	panic("TODO: CodeLengths")
}

// Comparisons returns how many times the textbook's search compares symbol
// with another on its way down tree, which may have any shape.
//
// At each branch the search scans the left subtree's symbols from the first
// until one matches. If none does, it scans the right subtree's likewise. Then
// it descends into the side that matched. Each symbol looked at is one
// comparison, the match included. Arriving at a leaf costs nothing, so a lone
// leaf takes 0. If the symbol is not in the tree, even a tree of one leaf, the
// error is support.ErrUnknownSymbol.
func Comparisons(tree *leaf.Tree, symbol string) (int, error) {
	panic("TODO: Comparisons")
}

// Orders names how Comparisons grows with n for the most and the least frequent
// symbol, on the tree for 1, 2, 4 … 2ⁿ⁻¹ that has the heavier subtree on the
// left of every branch. Each answer is one of "1", "log n", "n", "n log n" and
// "n^2", spelt just so.
func Orders() (mostFrequent, leastFrequent string) {
	panic("TODO: Orders")
}
