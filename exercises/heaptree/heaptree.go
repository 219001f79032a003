// Package heaptree builds a Huffman tree quickly, by keeping the trees that
// wait to be merged in a heap.
package heaptree

import (
	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// Weighted is a tree together with its weight: Weight always equals
// Tree.Weight(). This type is given; leave it as it is.
type Weighted struct {
	Tree   *leaf.Tree
	Weight int
}

// CombinePairs returns a branch with a's tree on the left and b's on the right,
// whichever is lighter, together with the sum of their weights.
func CombinePairs(a, b Weighted) Weighted {
	panic("TODO: CombinePairs")
}

// BuildHuffman returns an optimal tree for pairs, which come in any order: it
// has one leaf for each pair, and no other tree has a smaller sum of weight
// times code length. Ties and sides are your choice. One pair gives a lone
// leaf. With no pairs, the error is support.ErrEmpty.
//
// Use a heap: container/heap or one of your own. BuildHuffman earns its points
// only if this package uses none of merge, support.Insert, sort, slices.Insert
// and slices.Sort…, and if the steps taken in this package grow well below n²
// for n pairs.
func BuildHuffman(pairs []support.Pair) (*leaf.Tree, error) {
	panic("TODO: BuildHuffman")
}
