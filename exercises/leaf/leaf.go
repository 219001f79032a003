// Package leaf defines the Huffman tree.
// Later exercises use a tree only through the functions in this package.
package leaf

// A Tree is either a leaf or a branch. A leaf holds a symbol and a weight. A branch
// holds two smaller trees, its left and right subtrees. You choose the fields.
// A *Tree is never nil, and the symbols within one tree are all different.
type Tree struct {
	// TODO: choose the fields.
}

// MakeLeaf returns a leaf that holds symbol and weight. The symbol may be any string,
// even "" or "internal". The weight is positive, and may be as large as an int allows.
func MakeLeaf(symbol string, weight int) *Tree {
	panic("TODO: MakeLeaf")
}

// MakeTree returns a branch that has left as its left subtree and right as its right subtree.
func MakeTree(left, right *Tree) *Tree {
	panic("TODO: MakeTree")
}

// IsLeaf returns true if t was made by MakeLeaf, and false if t was made by MakeTree.
func (t *Tree) IsLeaf() bool {
	panic("TODO: IsLeaf")
}

// Symbol returns the symbol of a leaf. It is never called on a branch.
func (t *Tree) Symbol() string {
	panic("TODO: Symbol")
}

// Left returns the left subtree of a branch. It is never called on a leaf.
func (t *Tree) Left() *Tree {
	panic("TODO: Left")
}

// Right returns the right subtree of a branch. It is never called on a leaf.
func (t *Tree) Right() *Tree {
	panic("TODO: Right")
}

// Weight returns the weight of a leaf. For a branch, it returns the sum of the
// weights of all the leaves under the branch. That sum always fits in an int.
func (t *Tree) Weight() int {
	panic("TODO: Weight")
}

// Symbols returns the symbols of all the leaves of t, from left to right.
// If t is a leaf, the result is a slice of one symbol.
func (t *Tree) Symbols() []string {
	panic("TODO: Symbols")
}
