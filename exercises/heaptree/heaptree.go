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
// only if nothing that it reaches uses merge, support.Insert, sort's functions,
// slices.Insert or slices.Sort…, and if its work grows well below n² for n pairs.
// Work includes what it has other exercises, copy, append and slices do, but
// not the functions that leaf asks for.
func BuildHuffman(pairs []support.Pair) (*leaf.Tree, error) {
	panic("TODO: BuildHuffman")
}
