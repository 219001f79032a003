// Package leaf is the Huffman tree.
// Later exercises use trees through these functions alone.
package leaf

// A Tree is either a leaf, which holds a symbol and a weight, or a branch,
// which holds a left and a right subtree. Its fields are yours to choose.
// A *Tree is never nil, and the symbols within one tree are all different.
type Tree struct {
	// TODO: choose the fields.
}

// MakeLeaf returns a leaf. The symbol may be any string, even "" or
// "internal". The weight is positive, and may be as large as an int allows.
func MakeLeaf(symbol string, weight int) *Tree {
	panic("TODO: MakeLeaf")
}

// MakeTree returns a branch with these two subtrees, each on the side given.
func MakeTree(left, right *Tree) *Tree {
	panic("TODO: MakeTree")
}

// IsLeaf reports whether t was made by MakeLeaf.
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

// Weight returns the weight of a leaf, or the sum of the weights of all the
// leaves under a branch. That sum always fits an int.
func (t *Tree) Weight() int {
	panic("TODO: Weight")
}

// Symbols returns the symbols of all the leaves of t, from left to right.
// For a leaf, that is a slice of one symbol.
func (t *Tree) Symbols() []string {
	panic("TODO: Symbols")
}
