// Package textcodec encodes and decodes whole texts, a word at a time.
package textcodec

import (
	"strings"

	"example.com/huffgrade/exercises/decode"
	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// Encode splits text into words and line breaks, as support.Words does, and returns the bits
// of those symbols, in order, with nothing between them. codes gives the bits of each
// symbol, and may be in any order. A text with no symbols gives "" and no error.
// If a symbol has no code, the error is support.ErrUnknownSymbol.
func Encode(codes []support.Code, text string) (string, error) {
	table := map[string]string{}
	for _, code := range codes {
		table[code.Symbol] = code.Bits
	}
	var bits strings.Builder
	for _, word := range support.Words(text) {
		code, ok := table[word]
		if !ok {
			return "", support.ErrUnknownSymbol
		}
		bits.WriteString(code)
	}
	return bits.String(), nil
}

// Decode decodes bits into symbols, and joins the symbols into a text as
// support.Text does. If bits is empty, it returns "" and no error.
//
// If bits ends before a code is complete, the error is support.ErrTruncated. If a character
// is not '0' or '1', the error is support.ErrBadBit. If the whole tree is one leaf, the
// code of its symbol is "0", and '1' gives support.ErrBadBit too.
func Decode(tree *leaf.Tree, bits string) (string, error) {
	words, err := decode.Decode(tree, bits)
	return support.Text(words), err
}
