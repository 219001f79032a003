package huffman

import (
	"math"
	"slices"
)

// tree returns a random tree, which need not be optimal. The number
// of its leaves is symbolCount or minLeaves, whichever is greater.
func (b inputBuilder) tree(minLeaves int) *tree {
	return b.treeOver(b.pairs(max(b.symbolCount, minLeaves)))
}

// treeOver returns a tree of random shape whose leaves are the pairs, from left to right.
func (b inputBuilder) treeOver(pairs []pair) *tree {
	if len(pairs) == 1 {
		return newLeaf(pairs[0])
	}
	split := b.leftLeafCount(len(pairs))
	return newBranch(b.treeOver(pairs[:split]), b.treeOver(pairs[split:]))
}

// leftLeafCount chooses how many of a branch's n leaves are in its left subtree, from 1 to n-1.
func (b inputBuilder) leftLeafCount(n int) int {
	switch b.style {
	case styleDeep:
		// Very deep trees mostly continue on the left, where their symbols are quickest to list.
		odds := 2
		if b.symbolCount >= 128 {
			odds = 16
		}
		if b.intN(odds) == 0 {
			return 1
		}
		return n - 1
	case styleSkewed:
		return pick(b.intN, 1, n-1, min(2, n-1), max(1, n-2))
	default:
		return 1 + b.intN(n-1)
	}
}

// treeWithLongSearch returns a tree and one of its symbols, for which
// the answer of growth.Comparisons is greater than minComparisons.
//
// The tree is a chain of branches that leads left to a large subtree. The symbol is the last one of that
// subtree, so each branch of the chain scans the whole subtree. The chain is short, to keep the search quick.
func (b inputBuilder) treeWithLongSearch(minComparisons int) (t *tree, symbol string) {
	chainLength := int(math.Sqrt(float64(minComparisons) / 60))
	subtreeLeaves := minComparisons/(chainLength+1) + 1
	pairs := b.pairs(subtreeLeaves + chainLength)
	t = b.treeOver(pairs[:subtreeLeaves])
	for _, p := range pairs[subtreeLeaves:] {
		t = newBranch(t, newLeaf(p))
	}
	return t, pairs[subtreeLeaves-1].Symbol
}

// forest returns random trees of one to three leaves each, lightest first, with symbolCount leaves in all.
func (b inputBuilder) forest() []*tree {
	var forest []*tree
	pairs := b.pairs(b.symbolCount)
	for len(pairs) > 0 {
		n := min(len(pairs), pick(b.intN, 1, 1, 2, 3))
		forest = append(forest, b.treeOver(pairs[:n]))
		pairs = pairs[n:]
	}
	slices.SortStableFunc(forest, compareWeights)
	return forest
}
