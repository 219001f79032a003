// Package rocksong measures how many bits a Huffman code saves over a fixed-length code.
package rocksong

import (
	"math/bits"

	"example.com/huffgrade/exercises/encode"
	"example.com/huffgrade/exercises/merge"
	"example.com/huffgrade/exercises/support"
)

// HuffmanBits builds a Huffman code from pairs, and returns the number of bits that message
// takes in that code. The message may be empty, and may use a symbol more or less often
// than its weight says. If there is only one pair, the code of its symbol is one bit long.
//
// If there are no pairs, the error is support.ErrEmpty, even for an empty message. Otherwise,
// if a symbol of the message is not in pairs, the error is support.ErrUnknownSymbol.
func HuffmanBits(pairs []support.Pair, message []string) (int, error) {
	tree, err := merge.GenerateHuffmanTree(pairs)
	if err != nil {
		return 0, err
	}
	encoded, err := encode.Encode(tree, message)
	return len(encoded), err
}

// FixedBits returns the size in bits of a message when all codes have the same width.
// FixedBits(4, 5) is 10: 4 different symbols need 2 bits each, and the message is 5 symbols
// long. Use the smallest width that gives each symbol its own code, but at least one bit.
// symbols is at least 1, length is at least 0, and the answer always fits in an int.
func FixedBits(symbols, length int) int {
	// The codes are the numbers from 0 to symbols-1. The largest number needs the most bits.
	width := max(1, bits.Len(uint(symbols-1)))
	return width * length
}
