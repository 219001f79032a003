// Package encode turns symbols into bits by searching a Huffman tree.
package encode

import (
	"slices"
	"strings"

	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// EncodeSymbol returns the code of symbol. The code is the path from the root of tree
// to the leaf that holds exactly this symbol: '0' for each step left, '1' for each step
// right. The tree may be of any depth. If the whole tree is one leaf, the code of its
// symbol is "0". If no leaf holds the symbol, the error is support.ErrUnknownSymbol.
func EncodeSymbol(tree *leaf.Tree, symbol string) (string, error) {
	if !holds(tree, symbol) {
		return "", support.ErrUnknownSymbol
	}
	if tree.IsLeaf() {
		return "0", nil
	}
	return pathTo(tree, symbol), nil
}

// pathTo returns the bits that lead from the root of tree to symbol, which must be in tree.
func pathTo(tree *leaf.Tree, symbol string) string {
	switch {
	case tree.IsLeaf():
		return ""
	case holds(tree.Left(), symbol):
		return "0" + pathTo(tree.Left(), symbol)
	default:
		return "1" + pathTo(tree.Right(), symbol)
	}
}

// holds reports whether some leaf of tree has this symbol.
func holds(tree *leaf.Tree, symbol string) bool {
	return slices.Contains(tree.Symbols(), symbol)
}

// Encode returns the codes of the symbols of message, in order, with nothing
// between the codes. An empty message gives "" and no error. If any symbol is not
// in the tree, the error is support.ErrUnknownSymbol.
func Encode(tree *leaf.Tree, message []string) (string, error) {
	var bits strings.Builder
	for _, symbol := range message {
		code, err := EncodeSymbol(tree, symbol)
		if err != nil {
			return "", err
		}
		bits.WriteString(code)
	}
	return bits.String(), nil
}
