// Package bitpack stores a string of bits as one big number, so that each bit
// takes one bit of memory and not a whole byte. It is optional and earns no points.
package bitpack

import (
	"math/big"

	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// ToNumber puts a 1 in front of bits and reads the result as a binary number:
// "" gives 1, "0" gives 2 and "01" gives 5. The extra 1 keeps leading zeros. bits may be
// of any length. If a character is not '0' or '1', the error is support.ErrBadBit.
func ToNumber(bits string) (*big.Int, error) {
	panic("TODO: ToNumber")
}

// FromNumber undoes ToNumber, so 5 gives "01". It returns the binary digits of
// number without the leading 1. number is always at least 1.
func FromNumber(number *big.Int) string {
	panic("TODO: FromNumber")
}

// BitEncode encodes text as textcodec.Encode does, then packs the bits into a number
// as ToNumber does. If a symbol has no code, the error is support.ErrUnknownSymbol.
func BitEncode(codes []support.Code, text string) (*big.Int, error) {
	panic("TODO: BitEncode")
}

// BitDecode turns number into bits as FromNumber does, then decodes the bits as
// textcodec.Decode does, with the same errors. number is always at least 1.
func BitDecode(tree *leaf.Tree, number *big.Int) (string, error) {
	panic("TODO: BitDecode")
}
