package huffman

import (
	"math"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// A tree is a leaf.Tree as the adapter reads it. A branch's Weight is what the
// student's selector said, which need not be right.
type tree struct {
	Symbol      string
	Weight      int64
	Left, Right *tree
}

func branch(left, right *tree) *tree {
	return &tree{Weight: left.Weight + right.Weight, Left: left, Right: right}
}

func (t *tree) isLeaf() bool { return t.Left == nil || t.Right == nil }

func (t *tree) mirrored() *tree {
	if t.isLeaf() {
		return t
	}
	return branch(t.Right.mirrored(), t.Left.mirrored())
}

// all yields every subtree, each before its children, the left one first.
func (t *tree) all(yield func(*tree) bool) { t.each(yield) }

func (t *tree) each(yield func(*tree) bool) bool {
	return yield(t) && (t.isLeaf() || t.Left.each(yield) && t.Right.each(yield))
}

// A place is a subtree and the path to it.
type place struct {
	*tree
	path string
}

// places lists the subtrees in the order of all.
func (t *tree) places() []place {
	var all []place
	for waiting := []place{{t, ""}}; len(waiting) > 0; {
		p := waiting[len(waiting)-1]
		all, waiting = append(all, p), waiting[:len(waiting)-1]
		if !p.isLeaf() {
			waiting = append(waiting, place{p.Right, p.path + "1"}, place{p.Left, p.path + "0"})
		}
	}
	return all
}

// leaves lists the leaves from left to right, each with its code as its path.
func (t *tree) leaves() []place {
	if t.isLeaf() {
		return []place{{t, "0"}}
	}
	var leaves []place
	for _, p := range t.places() {
		if p.isLeaf() {
			leaves = append(leaves, p)
		}
	}
	return leaves
}

func (t *tree) pairs() (pairs []pair) {
	for p := range t.all {
		if p.isLeaf() {
			pairs = append(pairs, pair{p.Symbol, p.Weight})
		}
	}
	return pairs
}

func (t *tree) codes() []code {
	return each(t.leaves(), func(p place) code { return code{p.Symbol, p.path} })
}

// misweighed returns a lowest branch that does not weigh what its children do, or nil.
func (t *tree) misweighed() *tree {
	var found *tree
	for p := range t.all {
		if !p.isLeaf() && p.Weight != p.Left.Weight+p.Right.Weight {
			found = p
		}
	}
	return found
}

// shape is the same for trees with the same leaves in the same places.
func (t *tree) shape() string {
	var out strings.Builder
	for p := range t.all {
		out.WriteByte(' ')
		if p.isLeaf() {
			out.WriteString(strconv.Quote(p.Symbol))
		}
	}
	return out.String()
}

func each[T, U any](items []T, f func(T) U) []U {
	out := make([]U, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

func readTree(n *kit.Node) (kit.Value, error) {
	t, err := parseTree(n, map[string]bool{})
	return kit.ValueOf(t), err
}

func parseTree(n *kit.Node, seen map[string]bool) (*tree, error) {
	switch {
	case n.Kind == kit.Mapping && len(n.Keys) == 1:
		symbol := n.Keys[0].Text
		weight, err := strconv.ParseInt(strings.ReplaceAll(n.Items[0].Text, "_", ""), 10, 64)
		if err != nil || weight < 1 {
			return nil, n.Items[0].Errorf("a leaf's weight is a positive whole number, not %s; write a leaf as {A: 4}", n.Items[0].Describe())
		}
		if seen[symbol] {
			return nil, n.Errorf("the symbol %q is in this tree twice; rename one", symbol)
		}
		seen[symbol] = true
		return &tree{Symbol: symbol, Weight: weight}, nil
	case n.Kind == kit.List && len(n.Items) == 2:
		left, err := parseTree(n.Items[0], seen)
		if err != nil {
			return nil, err
		}
		right, err := parseTree(n.Items[1], seen)
		if err != nil {
			return nil, err
		}
		if left.Weight > math.MaxInt64-right.Weight {
			return nil, n.Errorf("the weights of this tree do not fit an int; make them smaller")
		}
		return branch(left, right), nil
	case n.Kind == kit.List:
		return nil, n.Errorf("a branch has two subtrees, not %d; write [left, right], nesting them as in [A: 4, [B: 2, C: 1]]", len(n.Items))
	}
	return nil, n.Errorf("a tree is needed here, not %s; write a leaf as {A: 4}, with one symbol, and a branch as [left, right]", n.Describe())
}

func writeTree(v kit.Value) *kit.Node { return kit.As[*tree](v).node() }

func (t *tree) node() *kit.Node {
	labelled := func(label string, n *kit.Node) *kit.Node {
		return &kit.Node{Kind: kit.Mapping, Keys: []*kit.Node{{Text: label}}, Items: []*kit.Node{n}}
	}
	weight := strconv.FormatInt(t.Weight, 10)
	if t.isLeaf() {
		return labelled(t.Symbol, &kit.Node{Text: weight})
	}
	n := &kit.Node{Kind: kit.List, Items: []*kit.Node{t.Left.node(), t.Right.node()}}
	if t.Weight != t.Left.Weight+t.Right.Weight {
		// Otherwise a tree that is wrong in this alone would look just like the right one.
		return labelled("a branch that says it weighs "+weight, n)
	}
	return n
}

func (t *tree) String() string { return t.node().Brief(50) }

// show writes a symbol as reports do.
func show(symbol string) string { return (&kit.Node{Text: symbol}).Brief(24) }

// spelt is like show, and adds the code points of a symbol that could be taken for another.
func spelt(symbol string) string {
	if ascii := strconv.QuoteToASCII(symbol); ascii != strconv.Quote(symbol) && len(ascii) < 48 {
		return show(symbol) + " (" + ascii + ")"
	}
	return show(symbol)
}

func quote(text string) string { return (&kit.Node{Text: text, Quoted: true}).Brief(40) }
