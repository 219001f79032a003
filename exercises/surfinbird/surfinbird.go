// Package surfinbird puts the course together: from a text to bits and back.
package surfinbird

import (
	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// A Result holds every stage of the round trip. This type is given; leave it
// as it is.
type Result struct {
	Frequencies []support.Pair // the count of each symbol of the text, in any order
	Tree        *leaf.Tree     // an optimal tree for Frequencies
	Codes       []support.Code // the code of each leaf of Tree, in any order
	Bits        string         // the text, encoded with Codes
	Decoded     string         // Bits, decoded with Tree
}

// Run counts the symbols of text (those of support.Words), builds a Huffman
// tree for them, lists its codes, encodes the text and decodes it again.
//
// The five parts of the Result must agree with each other, so build one tree
// and use it throughout. Decoded comes out as support.Text(support.Words(text)).
// A lone symbol has the code "0". If the text has no symbols, the error is
// support.ErrEmpty.
func Run(text string) (Result, error) {
	panic("TODO: Run")
}
