// Package encode turns symbols into bits by searching a Huffman tree.
package encode

import "example.com/huffgrade/exercises/leaf"

// EncodeSymbol returns the path from the root of tree to the leaf that holds
// exactly this symbol: '0' for left, '1' for right. A tree may be of any depth.
// A tree of one leaf gives its symbol the code "0". If no leaf holds the
// symbol, the error is support.ErrUnknownSymbol.
func EncodeSymbol(tree *leaf.Tree, symbol string) (string, error) {
	panic("TODO: EncodeSymbol")
}

// Encode returns the codes of the symbols of message, in order, with nothing
// between them. An empty message gives "" and no error. If any symbol is not
// in the tree, the error is support.ErrUnknownSymbol.
func Encode(tree *leaf.Tree, message []string) (string, error) {
	panic("TODO: Encode")
}
