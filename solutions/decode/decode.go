// Package decode turns bits back into symbols by walking down a Huffman tree.
// Bits are a string of the characters '0' (go left) and '1' (go right).
package decode

import (
	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// ChooseBranch returns the left subtree of tree if bit is the number 0, and
// the right subtree if it is 1. Any other number is support.ErrBadBit.
// It is never called on a leaf.
func ChooseBranch(tree *leaf.Tree, bit int) (*leaf.Tree, error) {
	switch bit {
	case 0:
		return tree.Left(), nil
	case 1:
		return tree.Right(), nil
	}
	return nil, support.ErrBadBit
}

// DecodeOne reads one code from the front of bits. It returns that code's
// symbol and the rest of the bits, which it does not examine.
//
// If the bits end before the code does, or there are none, the error is
// support.ErrTruncated. A character of the code that is neither '0' nor '1' is
// support.ErrBadBit. A tree of one leaf gives its symbol the code "0"; there,
// '1' is a bad bit too.
func DecodeOne(tree *leaf.Tree, bits string) (symbol, rest string, err error) {
	switch {
	case bits == "":
		return "", "", support.ErrTruncated
	case tree.IsLeaf() && bits[0] == '0':
		return tree.Symbol(), bits[1:], nil
	case tree.IsLeaf():
		return "", "", support.ErrBadBit
	}
	next, err := ChooseBranch(tree, int(bits[0])-'0')
	if err != nil {
		return "", "", err
	}
	if next.IsLeaf() {
		return next.Symbol(), bits[1:], nil
	}
	return DecodeOne(next, bits[1:])
}

// Decode returns the symbols of all the codes in bits, in order. No bits give
// no symbols and no error. It fails with the first error that DecodeOne would
// meet on the way: support.ErrTruncated or support.ErrBadBit.
func Decode(tree *leaf.Tree, bits string) ([]string, error) {
	return decodeAfter(nil, tree, bits)
}

// decodeAfter decodes bits onto the end of the symbols found so far.
func decodeAfter(found []string, tree *leaf.Tree, bits string) ([]string, error) {
	if bits == "" {
		return found, nil
	}
	symbol, rest, err := DecodeOne(tree, bits)
	if err != nil {
		return nil, err
	}
	return decodeAfter(append(found, symbol), tree, rest)
}
