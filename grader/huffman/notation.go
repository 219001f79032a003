package huffman

import (
	"math"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// Case files and reports write a leaf as {A: 4} and a branch as [left, right].
// This file reads and writes that notation.

// readTree converts YAML in the tree notation to a tree. An error names the line at fault.
func readTree(n *kit.Node) (kit.Value, error) {
	t, err := parseTree(n, map[string]bool{})
	return kit.ValueOf(t), err
}

// parseTree reads a leaf or a branch. seen holds the symbols that were read so far
// in the whole tree, and parseTree adds the symbols of n.
func parseTree(n *kit.Node, seen map[string]bool) (*tree, error) {
	switch {
	case n.Kind == kit.Mapping && len(n.Keys) == 1:
		return parseLeaf(n, seen)
	case n.Kind == kit.List:
		return parseBranch(n, seen)
	}
	return nil, n.Errorf(
		"a tree is needed here, not %s; write a leaf as {A: 4}, with one symbol, and a branch as [left, right]",
		n.Describe())
}

// parseLeaf reads a mapping of one symbol to its weight, and adds the symbol to seen.
// The weight must be positive, and the symbol must not be in seen already.
func parseLeaf(n *kit.Node, seen map[string]bool) (*tree, error) {
	symbol := n.Keys[0].Text
	weightNode := n.Items[0]
	weight, err := strconv.ParseInt(strings.ReplaceAll(weightNode.Text, "_", ""), 10, 64)
	if err != nil || weight < 1 {
		return nil, weightNode.Errorf(
			"a leaf's weight is a positive whole number, not %s; write a leaf as {A: 4}", weightNode.Describe())
	}
	if seen[symbol] {
		return nil, n.Errorf("the symbol %q is in this tree twice; rename one", symbol)
	}
	seen[symbol] = true
	return newLeaf(pair{symbol, weight}), nil
}

// parseBranch reads a list of exactly two trees, and adds their symbols to seen.
// The sum of their weights must fit an int64.
func parseBranch(n *kit.Node, seen map[string]bool) (*tree, error) {
	if len(n.Items) != 2 {
		return nil, n.Errorf(
			"a branch has two subtrees, not %d; write [left, right], nesting them as in [A: 4, [B: 2, C: 1]]",
			len(n.Items))
	}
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
	return newBranch(left, right), nil
}

// writeTree converts a value that holds a tree to YAML in the tree notation.
func writeTree(v kit.Value) *kit.Node { return kit.As[*tree](v).toYAML() }

// toYAML returns t in the tree notation. A branch with a wrong weight gets a label that
// states the weight. Without the label, such a tree would look just like the right one.
func (t *tree) toYAML() *kit.Node {
	weight := strconv.FormatInt(t.Weight, 10)
	if t.isLeaf() {
		return mappingOf(t.Symbol, &kit.Node{Text: weight})
	}
	branch := &kit.Node{Kind: kit.List, Items: []*kit.Node{t.Left.toYAML(), t.Right.toYAML()}}
	if t.hasWrongWeight() {
		return mappingOf("a branch that says it weighs "+weight, branch)
	}
	return branch
}

// mappingOf returns a YAML mapping with one key.
func mappingOf(key string, value *kit.Node) *kit.Node {
	return &kit.Node{Kind: kit.Mapping, Keys: []*kit.Node{{Text: key}}, Items: []*kit.Node{value}}
}

// String returns t in the tree notation, shortened to fit in a message.
func (t *tree) String() string { return t.toYAML().Brief(50) }

// formatSymbol returns a symbol as reports write it: in quotes only if YAML needs them, and shortened if long.
func formatSymbol(symbol string) string { return (&kit.Node{Text: symbol}).Brief(24) }

// formatSymbolWithEscapes is like formatSymbol. If the symbol is short and has visible characters
// outside ASCII, it adds their code points, because the symbol could look just like another symbol.
func formatSymbolWithEscapes(symbol string) string {
	escaped := strconv.QuoteToASCII(symbol)
	if escaped != strconv.Quote(symbol) && len(escaped) < 48 {
		return formatSymbol(symbol) + " (" + escaped + ")"
	}
	return formatSymbol(symbol)
}

// quote returns text in quotes, shortened to fit in a message.
func quote(text string) string { return (&kit.Node{Text: text, Quoted: true}).Brief(40) }
