// Package adapter lets the grader handle trees without knowing their fields.
// It builds them with the leaf exercise's constructors and reads them with its
// selectors. It is part of the tests: there is nothing to write or call here.
package adapter

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/exercises/leaf"
)

// A Node is a tree as plain data. A leaf has no children.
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

// Selectors may make new trees for ever, so a cycle need not repeat a pointer.
const maxDepth, maxNodes = 2_000, 1_000_000

// ReadTree describes t, or says why t is not a tree.
func ReadTree(t *leaf.Tree) (*Node, error) {
	if t == nil {
		return nil, errors.New("the tree is nil")
	}
	return new(reader).read(t)
}

// ShowTree says all that t's selectors show, so that any change to it is seen.
func ShowTree(t *leaf.Tree) (string, error) {
	if _, err := ReadTree(t); err != nil {
		return "", err
	}
	text, _, _ := show(t)
	return text, nil
}

// show mentions a weight and symbols only where they are not those of the leaves.
func show(t *leaf.Tree) (text string, weight int, symbols []string) {
	if t.IsLeaf() {
		text, weight, symbols = t.Symbol()+": "+strconv.Itoa(t.Weight()), t.Weight(), []string{t.Symbol()}
	} else {
		left, leftWeight, leftSymbols := show(t.Left())
		right, rightWeight, rightSymbols := show(t.Right())
		text, weight, symbols = "["+left+", "+right+"]", leftWeight+rightWeight, slices.Concat(leftSymbols, rightSymbols)
	}
	if t.Weight() != weight {
		text += " (Weight " + strconv.Itoa(t.Weight()) + ")"
	}
	if !slices.Equal(t.Symbols(), symbols) {
		text += " (Symbols " + strings.Join(t.Symbols(), " ") + ")"
	}
	return text, weight, symbols
}

type reader struct {
	above []*leaf.Tree
	nodes int
}

func (r *reader) read(t *leaf.Tree) (*Node, error) {
	r.nodes++
	switch {
	case t == nil:
		return nil, errors.New("a branch of the tree has a nil child: IsLeaf says false, yet Left or Right is nil")
	case len(r.above) > maxDepth && repeats(r.above):
		return nil, errors.New("the tree has a cycle: following Left and Right leads back to a branch above")
	case len(r.above) > maxDepth || r.nodes > maxNodes:
		return nil, errors.New("the tree does not end: following Left and Right keeps finding more branches")
	case t.IsLeaf():
		return &Node{Symbol: t.Symbol(), Weight: t.Weight()}, nil
	}
	r.above = append(r.above, t)
	left, err := r.read(t.Left())
	if err != nil {
		return nil, err
	}
	right, err := r.read(t.Right())
	if err != nil {
		return nil, err
	}
	r.above = r.above[:len(r.above)-1]
	// Weight comes last: it may walk the tree, which is now known to end.
	return &Node{Weight: t.Weight(), Left: left, Right: right}, nil
}

func repeats(trees []*leaf.Tree) bool {
	seen := map[*leaf.Tree]bool{}
	for _, t := range trees {
		seen[t] = true
	}
	return len(seen) < len(trees)
}
