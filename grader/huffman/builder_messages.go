package huffman

import (
	"slices"
	"strings"
)

// message returns a random message of at least one symbol, taken from the symbols of the codes.
// If maxLength is 1, the message has exactly one symbol. Otherwise some styles exceed maxLength.
// If the style calls for an unknown symbol, one symbol of the message has no code.
func (b inputBuilder) message(codes []code, maxLength int) []string {
	if b.style == styleEveryUnusual {
		// The unusual character is the last symbol, so even the shortest message has it.
		return codeSymbols(codes)[max(0, len(codes)-maxLength):]
	}
	length := 1 + b.intN(min(maxLength, 2*len(codes)+1))
	switch {
	case b.messageLength > 0 && maxLength > 1:
		length = b.messageLength
	case b.style == styleLongWords:
		length = min(maxLength, 3)
	}
	known := codeSymbols(codes)
	message := make([]string, length)
	for i := range message {
		message[i] = pick(b.intN, known...)
	}
	switch {
	case b.style == styleLongWords:
		copy(message, known)
	case b.style == styleAwkward && len(codes) >= len(awkwardSymbols) && maxLength > 1:
		message = append(message, known...) // so that no awkward symbol goes untested
	case b.style == styleUnusual && maxLength > 1:
		message = known // so that no unusual character goes untested
	case b.style == styleSameWeight && b.intN(2) == 0:
		message = []string{"b", "c", "a", "d"}[:min(4, maxLength)] // the same message as on other trees
	case b.style == styleDeep:
		message[0] = longestCode(codes).Symbol
	case b.style.hasUnknownSymbol():
		b.plantUnknownSymbol(message, known)
	}
	return message
}

// longestCode returns the first of the codes that have the most bits.
func longestCode(codes []code) code {
	return slices.MaxFunc(codes, func(a, b code) int { return len(a.Bits) - len(b.Bits) })
}

// messageWithCounts returns a message that has each symbol as often as its weight says.
// The order is random, except in styleLongWords.
func (b inputBuilder) messageWithCounts(counts []pair) []string {
	var message []string
	for _, p := range counts {
		message = append(message, slices.Repeat([]string{p.Symbol}, int(p.Weight))...)
	}
	if b.style == styleLongWords {
		return message
	}
	return b.shuffle(message, len(message))
}

// awkwardSpaces are the kinds of white space that may follow a word in a text of styleAwkward.
var awkwardSpaces = []string{" ", "  ", "\t", " ", "\u2003", "\u00a0", "\f", "\v", "\u0085", "\u2028", "\u3000"}

// awkwardLineBreaks are the ways to write one line break in a text of styleAwkward.
// The CR needs a space after it. Otherwise a following LF would turn two line breaks into one CRLF.
var awkwardLineBreaks = []string{"\n", "\r\n", "\r ", "\r\n", "\n\t"}

// text returns a text whose symbols are those of the message. The style decides the white space.
func (b inputBuilder) text(message []string) string {
	switch b.style {
	case styleLongWords:
		return strings.ReplaceAll(joinWords(message), "\n", "\r\n")
	case styleAwkward:
		var text strings.Builder
		for _, symbol := range message {
			if symbol == "\n" {
				text.WriteString(pick(b.intN, awkwardLineBreaks...))
			} else {
				text.WriteString(symbol + pick(b.intN, awkwardSpaces...))
			}
		}
		return text.String()
	default:
		return joinWords(message)
	}
}

// errorIndex chooses where to put an error in an input of the given length. In a very long input
// the index is near the start, to catch code that forgets the error while it handles the rest.
func (b inputBuilder) errorIndex(length int) int {
	if b.messageLength >= 5000 {
		return b.intN(max(1, length/100))
	}
	return b.intN(length)
}

// plantUnknownSymbol replaces one symbol of the message with a symbol that is not in known.
func (b inputBuilder) plantUnknownSymbol(message, known []string) {
	index := b.errorIndex(len(message))
	symbol := message[index]
	candidates := []string{"stranger", strings.ToUpper(symbol), symbol + symbol, symbol + ","}
	if b.style == styleNearMiss {
		candidates = b.nearMisses(symbol, known)
	}
	candidates = slices.DeleteFunc(candidates, func(candidate string) bool { return slices.Contains(known, candidate) })
	message[index] = pick(b.intN, candidates...)
}

// nearMisses returns strings that a careless comparison could take for symbol, or for
// other known symbols. Some of the strings may be known symbols themselves.
func (b inputBuilder) nearMisses(symbol string, known []string) []string {
	letters := []rune(symbol)
	misses := []string{
		string(letters[:len(letters)-1]),
		string(letters[1:]),
		symbol + "o",
		strings.ToUpper(symbol),
		strings.ToLower(symbol),
		symbol + "\u0301",
		strings.NewReplacer("é", "e", "ï", "i").Replace(symbol),
		strings.NewReplacer("é", "e\u0301", "ï", "i\u0308").Replace(symbol),
	}
	if b.wordsOnly {
		return misses
	}
	// Code that searches a joined list of the symbols finds two neighbours as if they were one symbol.
	lastTwo := known[max(0, len(known)-2):]
	return append(misses,
		symbol+" ", " "+symbol, symbol+"\n", "",
		strings.Join(lastTwo, " "), strings.Join(lastTwo, ""), strings.Join(lastTwo, ","))
}

// partialCode returns a random prefix of the longest code: at least one of its bits, but not all. The longest
// code must have at least two bits.
func (b inputBuilder) partialCode(codes []code) string {
	longest := longestCode(codes).Bits
	return longest[:1+b.intN(len(longest)-1)]
}

// badBits are the characters that styleBadBit puts in place of a bit.
var badBits = []string{"2", "x", " ", "/", "_", "é", "İ", "\n", "-", "+", "3", "p"}

// corrupt damages valid bits in the way that the style calls for, and returns them with the name of the error
// that a decoder must then return. If the style calls for no damage, it returns the same bits and "".
func (b inputBuilder) corrupt(bits string, codes []code) (corrupted, errName string) {
	switch b.style {
	case styleCutOff:
		return bits + b.partialCode(codes), errNameTruncated
	case styleEveryBadBit:
		return b.badBit + bits, errNameBadBit
	case styleUnusualBit:
		// Code may trim either end of the bits. The last bit is also likely to be inside a code.
		if len(codes) == 1 {
			return b.badBit + bits[1:], errNameBadBit
		}
		return bits[:len(bits)-1] + b.badBit, errNameBadBit
	case styleBadBit:
		index := b.errorIndex(len(bits))
		return bits[:index] + pick(b.intN, badBits...) + bits[index+1:], errNameBadBit
	default:
		return bits, ""
	}
}
