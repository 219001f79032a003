// Package rocksong measures what a Huffman code saves over a fixed-length one.
package rocksong

import "example.com/huffgrade/exercises/support"

// HuffmanBits returns how many bits message takes in a Huffman code built from
// pairs. The message need not use each symbol as often as its weight says, and
// may be empty. A lone symbol takes one bit each time.
//
// With no pairs, the error is support.ErrEmpty, whatever the message. A symbol
// of the message that is not among the pairs is support.ErrUnknownSymbol.
func HuffmanBits(pairs []support.Pair, message []string) (int, error) {
	panic("TODO: HuffmanBits")
}

// FixedBits returns how many bits a message of length symbols takes when every
// code has the same width: the smallest width that gives an alphabet of this
// many symbols a code each, and never less than one bit.
// symbols is at least 1, length at least 0, and the answer fits an int.
func FixedBits(symbols, length int) int {
	panic("TODO: FixedBits")
}
