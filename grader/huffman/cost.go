package huffman

import (
	"math/big"
	"slices"
)

// Costs are big integers, because a cost can overflow 64 bits even when the sum of the weights does not.

// cost returns the sum, over the leaves of t, of weight times code length. That is the
// number of bits in a message that uses each symbol as often as its weight says.
func (t *tree) cost() *big.Int {
	total := new(big.Int)
	for _, leaf := range t.leaves() {
		total.Add(total, bigProduct(leaf.Weight, int64(len(leaf.path))))
	}
	return total
}

// bigProduct returns a times b, without overflow.
func bigProduct(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }

// optimalCost returns the lowest cost of any tree that is made by joining the trees of
// the forest without taking them apart. It returns 0 for an empty forest.
func optimalCost(forest []*tree) *big.Int {
	if len(forest) == 1 {
		return forest[0].cost()
	}
	// The weight of a leaf is counted once in each branch above the leaf,
	// so the weights of the branches add up to the cost.
	total := new(big.Int)
	for _, weight := range mergedBranchWeights(forest, insertSorted) {
		total.Add(total, big.NewInt(weight))
	}
	return total
}

// fixedLengthCost returns the number of bits in a message of messageLength symbols, in the shortest
// fixed-length code for alphabetSize different symbols. A code is at least one bit long.
func fixedLengthCost(alphabetSize int, messageLength int64) *big.Int {
	width := int64(1)
	for capacity := 2; capacity < alphabetSize; capacity *= 2 {
		width++
	}
	return bigProduct(width, messageLength)
}

// An insertionRule returns the index at which a new sum goes back into a list of weights.
type insertionRule func(weights []int64, sum int64) int

// insertSorted is the right insertionRule: it keeps the list in increasing order.
func insertSorted(weights []int64, sum int64) int {
	index, _ := slices.BinarySearch(weights, sum)
	return index
}

// insertAtFront is the mistaken insertionRule that always puts the sum first.
func insertAtFront([]int64, int64) int { return 0 }

// insertAtBack is the mistaken insertionRule that always puts the sum last.
func insertAtBack(weights []int64, _ int64) int { return len(weights) }

// mergedBranchWeights returns, in increasing order, the weights of all the branches that a tree
// would have after merging the forest. The branches that the forest already has are included.
//
// It builds no tree. It sorts the weights of the forest's trees, and then replaces the first two
// weights with their sum until one weight is left. The rule says where each sum goes in the list.
func mergedBranchWeights(forest []*tree, rule insertionRule) []int64 {
	var branches []int64
	for _, t := range forest {
		branches = append(branches, t.branchWeights()...)
	}
	pending := rootWeights(forest)
	slices.Sort(pending)
	for len(pending) > 1 {
		sum := pending[0] + pending[1]
		branches = append(branches, sum)
		index := rule(pending[2:], sum)
		// Drop the first weight, and shift others over the second to make room for the sum.
		pending = pending[1:]
		copy(pending, pending[1:1+index])
		pending[index] = sum
	}
	slices.Sort(branches)
	return branches
}
