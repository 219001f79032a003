package huffman

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// A tree is a student's leaf.Tree as plain data, in the form that the course's adapter reads.
// The Weight of a branch is what the student's Weight method returned, which may be wrong.
type tree struct {
	Symbol      string
	Weight      int64
	Left, Right *tree
}

// newLeaf returns a leaf with the symbol and weight of p.
func newLeaf(p pair) *tree { return &tree{Symbol: p.Symbol, Weight: p.Weight} }

// newBranch returns a branch with the two subtrees, whose weight is the sum of their weights.
func newBranch(left, right *tree) *tree {
	return &tree{Weight: left.Weight + right.Weight, Left: left, Right: right}
}

// isLeaf reports whether t is a leaf. A malformed branch that has only one subtree counts as a leaf too.
func (t *tree) isLeaf() bool { return t.Left == nil || t.Right == nil }

// child returns the left subtree of a branch for the bit 0, and the right subtree for the bit 1.
// It panics on any other number.
func (t *tree) child(bit int) *tree { return [2]*tree{t.Left, t.Right}[bit] }

// mirrored returns a tree like t in which left and right are exchanged at every branch. It shares the leaves
// of t, and gives each new branch the sum of its subtrees' weights.
func (t *tree) mirrored() *tree {
	if t.isLeaf() {
		return t
	}
	return newBranch(t.Right.mirrored(), t.Left.mirrored())
}

// subtrees is an iterator over t and all the trees below t, in preorder: first a
// branch, then everything on its left, then everything on its right.
func (t *tree) subtrees(yield func(*tree) bool) { t.walk(yield) }

// walk calls visit on each subtree in preorder until visit returns false.
// It reports whether every call returned true.
func (t *tree) walk(visit func(*tree) bool) bool {
	if !visit(t) {
		return false
	}
	return t.isLeaf() || t.Left.walk(visit) && t.Right.walk(visit)
}

// A treeWithPath is a subtree together with the bits that lead to it from the root.
type treeWithPath struct {
	*tree
	path string
}

// leaves returns the leaves of t from left to right. The path of each leaf is its
// code, so a tree of one leaf has the path "0".
func (t *tree) leaves() []treeWithPath {
	if t.isLeaf() {
		return []treeWithPath{{t, "0"}}
	}
	var leaves []treeWithPath
	stack := []treeWithPath{{t, ""}}
	for len(stack) > 0 {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if top.isLeaf() {
			leaves = append(leaves, top)
		} else {
			stack = append(stack, treeWithPath{top.Right, top.path + "1"}, treeWithPath{top.Left, top.path + "0"})
		}
	}
	return leaves
}

// pairs returns the symbol and weight of each leaf of t, from left to right.
func (t *tree) pairs() []pair {
	var pairs []pair
	for sub := range t.subtrees {
		if sub.isLeaf() {
			pairs = append(pairs, pair{sub.Symbol, sub.Weight})
		}
	}
	return pairs
}

// codes returns the symbol and code of each leaf of t, from left to right.
func (t *tree) codes() []code {
	return mapSlice(t.leaves(), func(leaf treeWithPath) code { return code{leaf.Symbol, leaf.path} })
}

// branchWeights returns the weights of all the branches of t, in increasing order.
func (t *tree) branchWeights() []int64 {
	var weights []int64
	for sub := range t.subtrees {
		if !sub.isLeaf() {
			weights = append(weights, sub.Weight)
		}
	}
	slices.Sort(weights)
	return weights
}

// hasWrongWeight reports whether t is a branch whose weight is not the sum of the weights of its two subtrees.
func (t *tree) hasWrongWeight() bool {
	return !t.isLeaf() && t.Weight != t.Left.Weight+t.Right.Weight
}

// findWrongWeight returns a branch of t that has a wrong weight and has no such
// branch below it. It returns nil if the weight of every branch is right.
func (t *tree) findWrongWeight() *tree {
	var last *tree
	for sub := range t.subtrees {
		if sub.hasWrongWeight() {
			last = sub
		}
	}
	return last
}

// shape returns a key for comparing trees. Two trees have the same key exactly when
// they have the same symbols in the same positions. Weights are ignored.
func (t *tree) shape() string {
	var key strings.Builder
	for sub := range t.subtrees {
		key.WriteByte(' ')
		if sub.isLeaf() {
			key.WriteString(strconv.Quote(sub.Symbol))
		}
	}
	return key.String()
}

// forestOf returns one leaf for each pair, in order.
func forestOf(pairs []pair) []*tree { return mapSlice(pairs, newLeaf) }

// pairsOf returns the symbol and weight of every leaf in the forest, in order.
func pairsOf(forest []*tree) []pair { return slices.Concat(mapSlice(forest, (*tree).pairs)...) }

// rootWeights returns the weight of each tree of the forest, in order.
func rootWeights(forest []*tree) []int64 {
	return mapSlice(forest, func(t *tree) int64 { return t.Weight })
}

// compareWeights orders trees for sorting, with the lightest first.
func compareWeights(a, b *tree) int { return cmp.Compare(a.Weight, b.Weight) }
