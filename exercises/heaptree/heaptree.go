// Package heaptree builds a Huffman tree quickly. It uses a heap to hold the
// trees that are waiting to be joined.
package heaptree

import (
	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// Weighted is a tree together with its weight. Weight always equals
// Tree.Weight(). This type is given to you; do not change it.
type Weighted struct {
	Tree   *leaf.Tree
	Weight int
}

// CombinePairs returns a new branch together with its weight, a.Weight + b.Weight.
// a.Tree goes on the left and b.Tree on the right, even if a is heavier than b.
func CombinePairs(a, b Weighted) Weighted {
	panic("TODO: CombinePairs")
}

// BuildHuffman returns an optimal tree with one leaf for each pair. Multiply each
// leaf's weight by the length of its code, and add up the results: the tree is
// optimal if no other tree with these leaves has a smaller sum.
//
// The pairs come in any order. When weights are equal, you choose which tree to
// take first. You also choose which side each subtree goes on. One pair gives a
// tree of one leaf. If there are no pairs, the error is support.ErrEmpty.
//
// Use a heap: container/heap, or a heap that you write yourself. BuildHuffman
// earns its points only if it follows both of these rules:
//
//   - It must not use the package merge, support.Insert, the functions of the
//     package sort, slices.Insert, or a function whose name starts with
//     slices.Sort. The functions that it calls must not use them either.
//   - For n pairs, its work must grow much more slowly than n². Work done for
//     you by copy, append, slices or another exercise counts too. Work done in
//     the eight functions that the leaf exercise asks for does not count.
func BuildHuffman(pairs []support.Pair) (*leaf.Tree, error) {
	panic("TODO: BuildHuffman")
}
