// Package decode turns bits back into symbols by walking down a Huffman tree.
// Bits are a string of the characters '0' (go left) and '1' (go right).
package decode

import "example.com/huffgrade/exercises/leaf"

// ChooseBranch returns the left subtree of tree if bit is the number 0, and
// the right subtree if it is 1. Any other number is support.ErrBadBit.
// It is never called on a leaf.
func ChooseBranch(tree *leaf.Tree, bit int) (*leaf.Tree, error) {
	panic("TODO: ChooseBranch")
}

// DecodeOne reads one code from the front of bits. It returns that code's
// symbol and the rest of the bits, which it does not examine.
//
// If the bits end before the code does, or there are none, the error is
// support.ErrTruncated. A character of the code that is neither '0' nor '1' is
// support.ErrBadBit. A tree of one leaf gives its symbol the code "0"; there,
// '1' is a bad bit too.
func DecodeOne(tree *leaf.Tree, bits string) (symbol, rest string, err error) {
	panic("TODO: DecodeOne")
}

// Decode returns the symbols of all the codes in bits, in order. No bits give
// no symbols and no error. It fails with the first error that DecodeOne would
// meet on the way: support.ErrTruncated or support.ErrBadBit.
func Decode(tree *leaf.Tree, bits string) ([]string, error) {
	panic("TODO: Decode")
}
