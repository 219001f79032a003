// Package encode turns symbols into bits by searching a Huffman tree.
package encode

import "example.com/huffgrade/exercises/leaf"

// EncodeSymbol returns the code of symbol. The code is the path from the root of tree
// to the leaf that holds exactly this symbol: '0' for each step left, '1' for each step
// right. The tree may be of any depth. If the whole tree is one leaf, the code of its
// symbol is "0". If no leaf holds the symbol, the error is support.ErrUnknownSymbol.
func EncodeSymbol(tree *leaf.Tree, symbol string) (string, error) {
	panic("TODO: EncodeSymbol")
}

// Encode returns the codes of the symbols of message, in order, with nothing
// between the codes. An empty message gives "" and no error. If any symbol is not
// in the tree, the error is support.ErrUnknownSymbol.
func Encode(tree *leaf.Tree, message []string) (string, error) {
	panic("TODO: Encode")
}
