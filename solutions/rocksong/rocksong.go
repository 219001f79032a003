// Package rocksong measures what a Huffman code saves over a fixed-length one.
package rocksong

import (
	"math/bits"

	"example.com/huffgrade/exercises/encode"
	"example.com/huffgrade/exercises/merge"
	"example.com/huffgrade/exercises/support"
)

// HuffmanBits returns how many bits message takes in a Huffman code built from
// pairs. The message need not use each symbol as often as its weight says, and
// may be empty. A lone symbol takes one bit each time.
//
// With no pairs, the error is support.ErrEmpty, whatever the message. A symbol
// of the message that is not among the pairs is support.ErrUnknownSymbol.
func HuffmanBits(pairs []support.Pair, message []string) (int, error) {
	tree, err := merge.GenerateHuffmanTree(pairs)
	if err != nil {
		return 0, err
	}
	encoded, err := encode.Encode(tree, message)
	return len(encoded), err
}

// FixedBits returns how many bits a message of length symbols takes when every
// code has the same width: the smallest width that gives an alphabet of this
// many symbols a code each, and never less than one bit.
// symbols is at least 1, length at least 0, and the answer fits an int.
func FixedBits(symbols, length int) int {
	// The codes are the numbers from 0 to symbols-1; the last is the widest.
	width := max(1, bits.Len(uint(symbols-1)))
	return width * length
}
