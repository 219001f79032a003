// Package surfinbird joins the earlier exercises, to turn a text into bits and back.
package surfinbird

import (
	"example.com/huffgrade/exercises/encodings"
	"example.com/huffgrade/exercises/heaptree"
	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
	"example.com/huffgrade/exercises/textcodec"
	"example.com/huffgrade/exercises/wordfreq"
)

// A Result holds every stage of the way from a text to bits and back.
// This type is given to you; do not change it.
type Result struct {
	Frequencies []support.Pair // the count of each symbol of the text, in any order
	Tree        *leaf.Tree     // an optimal tree for Frequencies
	Codes       []support.Code // the code of each leaf of Tree, in any order
	Bits        string         // the text, encoded with Codes
	Decoded     string         // Bits, decoded with Tree
}

// Run splits text into symbols with support.Words and counts them. It then builds a
// Huffman tree, lists the tree's codes, encodes the text, and decodes the bits again.
//
// The five fields of the Result must agree with each other, so build only one tree and
// use it for every stage. Decoded must equal support.Text(support.Words(text)).
// If the text has only one different symbol, the code of that symbol is "0".
// If the text has no symbols, the error is support.ErrEmpty.
func Run(text string) (Result, error) {
	frequencies := wordfreq.WordFrequencies(text)
	tree, err := heaptree.BuildHuffman(frequencies)
	if err != nil {
		return Result{}, err
	}
	codes := encodings.Encodings(tree)
	bits, err := textcodec.Encode(codes, text)
	if err != nil {
		return Result{}, err
	}
	decoded, err := textcodec.Decode(tree, bits)
	return Result{frequencies, tree, codes, bits, decoded}, err
}
