// Package adapter lets the grader use your trees without knowing their fields.
// It builds a tree with your MakeLeaf and MakeTree, and reads a tree with your
// methods. It is part of the tests: there is nothing to write or call here.
package adapter

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/exercises/leaf"
)

// A Node is a tree as plain data. In a leaf, Left and Right are nil.
type Node struct {
	Symbol      string
	Weight      int
	Left, Right *Node
}

// BuildTree makes the tree that n describes.
func BuildTree(n *Node) *leaf.Tree {
	if n.Left == nil {
		return leaf.MakeLeaf(n.Symbol, n.Weight)
	}
	return leaf.MakeTree(BuildTree(n.Left), BuildTree(n.Right))
}

// ReadTree gives up on a tree that is deeper or larger than these limits. Looking for a
// repeated pointer is not enough, because Left and Right may make a new tree in every call.
const (
	maxDepth = 2_000
	maxNodes = 1_000_000
)

// ReadTree returns t as plain data. It returns an error if t is not a proper tree:
// if t or one of its subtrees is nil, or if following Left and Right never ends.
func ReadTree(t *leaf.Tree) (*Node, error) {
	if t == nil {
		return nil, errors.New("the tree is nil")
	}
	return new(reader).read(t)
}

// ShowTree returns a text that describes everything that the methods of t return.
// The grader compares such texts to find out whether a function changed a tree.
// ShowTree returns the same errors as ReadTree.
func ShowTree(t *leaf.Tree) (string, error) {
	if _, err := ReadTree(t); err != nil {
		return "", err
	}
	text, _, _ := show(t)
	return text, nil
}

// show returns the text for t, and the total weight and the symbols of the leaves of t.
// The text includes the result of Weight or Symbols only where it disagrees with the leaves.
func show(t *leaf.Tree) (text string, weight int, symbols []string) {
	if t.IsLeaf() {
		text = t.Symbol() + ": " + strconv.Itoa(t.Weight())
		weight = t.Weight()
		symbols = []string{t.Symbol()}
	} else {
		left, leftWeight, leftSymbols := show(t.Left())
		right, rightWeight, rightSymbols := show(t.Right())
		text = "[" + left + ", " + right + "]"
		weight = leftWeight + rightWeight
		symbols = slices.Concat(leftSymbols, rightSymbols)
	}
	if t.Weight() != weight {
		text += " (Weight " + strconv.Itoa(t.Weight()) + ")"
	}
	if !slices.Equal(t.Symbols(), symbols) {
		text += " (Symbols " + strings.Join(t.Symbols(), " ") + ")"
	}
	return text, weight, symbols
}

// A reader holds the progress of one call of ReadTree.
type reader struct {
	ancestors []*leaf.Tree // the branches on the path from the root to the current subtree
	nodes     int          // the number of leaves and branches visited so far
}

// read returns the subtree t as plain data, or an error if t is not a proper tree.
func (r *reader) read(t *leaf.Tree) (*Node, error) {
	r.nodes++
	switch {
	case t == nil:
		return nil, errors.New("a branch of the tree has a nil child: IsLeaf says false, yet Left or Right is nil")
	case len(r.ancestors) > maxDepth && hasDuplicate(r.ancestors):
		return nil, errors.New("the tree has a cycle: following Left and Right leads back to a branch above")
	case len(r.ancestors) > maxDepth || r.nodes > maxNodes:
		return nil, errors.New("the tree does not end: following Left and Right keeps finding more branches")
	case t.IsLeaf():
		return &Node{Symbol: t.Symbol(), Weight: t.Weight()}, nil
	}
	r.ancestors = append(r.ancestors, t)
	left, err := r.read(t.Left())
	if err != nil {
		return nil, err
	}
	right, err := r.read(t.Right())
	if err != nil {
		return nil, err
	}
	r.ancestors = r.ancestors[:len(r.ancestors)-1]
	// Call Weight last. Weight may visit the whole tree, and only now is the tree known to end.
	return &Node{Weight: t.Weight(), Left: left, Right: right}, nil
}

// hasDuplicate reports whether the same pointer occurs twice in trees.
func hasDuplicate(trees []*leaf.Tree) bool {
	seen := map[*leaf.Tree]bool{}
	for _, t := range trees {
		seen[t] = true
	}
	return len(seen) < len(trees)
}
