// Package textcodec encodes and decodes whole texts, a word at a time.
package textcodec

import (
	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// Encode returns the bits of each symbol of text, in order, with nothing
// between them. The symbols are those of support.Words, line breaks included;
// codes lists their bits, in any order. A text with no symbols gives "" and no
// error. A symbol that has no code is support.ErrUnknownSymbol.
func Encode(codes []support.Code, text string) (string, error) {
	panic("TODO: Encode")
}

// Decode returns the text that bits stand for, its symbols joined as
// support.Text joins them. No bits give "" and no error.
//
// Bits that end inside a code are support.ErrTruncated, and anything but '0' or
// '1' is support.ErrBadBit. A tree of one leaf gives its symbol the code "0";
// there, '1' is a bad bit too.
func Decode(tree *leaf.Tree, bits string) (string, error) {
	panic("TODO: Decode")
}
