// Package bitpack stores bits as real bits, in one big number, instead of
// spending a whole character on each. It is optional and earns no points.
package bitpack

import (
	"math/big"

	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// ToNumber returns the number whose binary digits are a 1 followed by bits.
// The extra 1 keeps leading zeros: "" is 1, "0" is 2 and "01" is 5. There may
// be any number of bits. Anything but '0' or '1' is support.ErrBadBit.
func ToNumber(bits string) (*big.Int, error) {
	panic("TODO: ToNumber")
}

// FromNumber undoes ToNumber: it returns the binary digits of number without
// the leading 1. number is at least 1.
func FromNumber(number *big.Int) string {
	panic("TODO: FromNumber")
}

// BitEncode encodes text as textcodec.Encode does and packs the bits as
// ToNumber does. A symbol that has no code is support.ErrUnknownSymbol.
func BitEncode(codes []support.Code, text string) (*big.Int, error) {
	panic("TODO: BitEncode")
}

// BitDecode unpacks number as FromNumber does and decodes the bits as
// textcodec.Decode does, with the same errors. number is at least 1.
func BitDecode(tree *leaf.Tree, number *big.Int) (string, error) {
	panic("TODO: BitDecode")
}
