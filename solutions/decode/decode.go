// Package decode turns bits back into symbols by walking down a Huffman tree.
// Bits are a string of the characters '0' (go left) and '1' (go right).
package decode

import (
	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// ChooseBranch returns the left subtree of tree if bit is the number 0, and the
// right subtree if bit is 1. For any other number, the error is support.ErrBadBit.
// ChooseBranch is never called on a leaf.
func ChooseBranch(tree *leaf.Tree, bit int) (*leaf.Tree, error) {
	switch bit {
	case 0:
		return tree.Left(), nil
	case 1:
		return tree.Right(), nil
	}
	return nil, support.ErrBadBit
}

// DecodeOne reads one code from the front of bits. It returns the symbol of that code,
// and the rest of the bits. It returns the rest unchanged, without checking it for errors.
//
// If bits is empty, or ends before the code is complete, the error is support.ErrTruncated.
// If a character of the code is not '0' or '1', the error is support.ErrBadBit.
// If the whole tree is one leaf, the code of its symbol is "0". No code starts
// with '1' in such a tree, so '1' gives support.ErrBadBit too.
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

// Decode returns the symbols of all the codes in bits, in order. If bits is empty, it
// returns no symbols and no error. If a code cannot be read, Decode stops there and
// returns the error that DecodeOne gives: support.ErrTruncated or support.ErrBadBit.
func Decode(tree *leaf.Tree, bits string) ([]string, error) {
	return decodeAfter(nil, tree, bits)
}

// decodeAfter decodes bits, and returns the symbols in found followed by the new symbols.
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
