package huffman

import "slices"

// unusualCharacters are the characters that a student's code is likeliest to drop, to use as
// a separator, or to take for another character. Sizes in the case files follow from its length.
var unusualCharacters = slices.Concat(
	// Every control character.
	runeRange(0x00, 0x1f), runeRange(0x7f, 0x9f),
	// Converting one of these to a byte gives a digit or white space.
	runeRange(0x130, 0x139), []rune{0x120, 0x109, 0x10a, 0x10d, 0x2020, 0x2030, 0x2031},
	// Converting one of these to 16 bits, or to 7 bits, gives a space, a 0 or a 1.
	[]rune{0x10020, 0x10030, 0x10031, 0xa0, 0xb0, 0xb1},
	// These are the Arabic and the full-width digits 0 and 1, which unicode.IsDigit accepts.
	[]rune{0x660, 0x661, 0xff10, 0xff11},
)

// runeRange returns the runes from first to last, including both.
func runeRange(first, last rune) []rune {
	var runes []rune
	for r := first; r <= last; r++ {
		runes = append(runes, r)
	}
	return runes
}

// unusualCharacter returns the item of unusualCharacters at index i. The list repeats after its end.
func unusualCharacter(i int) rune { return unusualCharacters[i%len(unusualCharacters)] }

// unusualSymbols returns each unusual character as a symbol, and then the other symbols
// that those become if a character is dropped or is converted to a byte.
func unusualSymbols() []string {
	characters := slices.Concat(unusualCharacters, runeRange('0', '9'), []rune{' '})
	return append(mapSlice(characters, func(c rune) string { return string(c) }), "")
}

// symbolsAround returns four different symbols, some of which become equal if the character c is
// dropped or is converted to a byte. The last symbol is c alone, so that a careless search
// from the left finds another symbol first.
func symbolsAround(c rune) []string {
	mistakenFor := ""
	if c > 0xff {
		mistakenFor = string(c & 0xff)
	}
	return []string{mistakenFor, "ab", "a" + string(c) + "b", string(c)}
}
