package huffman

import (
	"maps"
	"math/big"
	"slices"
	"strings"
)

// splitWords returns the words and line breaks of a text, as support.Words does.
// The two functions are written differently, so that each can be tested against the other.
func splitWords(text string) []string {
	var symbols []string
	for {
		end := strings.IndexAny(text, "\r\n")
		if end < 0 {
			return append(symbols, strings.Fields(text)...)
		}
		symbols = append(symbols, strings.Fields(text[:end])...)
		symbols = append(symbols, "\n")
		if strings.HasPrefix(text[end:], "\r\n") {
			end++
		}
		text = text[end+1:]
	}
}

// joinWords joins symbols into a text, as support.Text does. Each symbol must be a word or "\n".
func joinWords(symbols []string) string {
	text := strings.Join(symbols, " ")
	text = strings.ReplaceAll(text, " \n", "\n")
	return strings.ReplaceAll(text, "\n ", "\n")
}

// countSymbols returns one pair for each different symbol of the message, with the
// number of times that the symbol occurs. The pairs are sorted by symbol.
func countSymbols(message []string) []pair {
	counts := map[string]int64{}
	for _, symbol := range message {
		counts[symbol]++
	}
	return mapSlice(slices.Sorted(maps.Keys(counts)), func(symbol string) pair { return pair{symbol, counts[symbol]} })
}

// encodeMessage returns the bits of the message in the given codes. It skips symbols that have no code.
func encodeMessage(codes []code, message []string) string {
	table := make(map[string]string, len(codes))
	for _, c := range codes {
		table[c.Symbol] = c.Bits
	}
	return strings.Join(mapSlice(message, func(symbol string) string { return table[symbol] }), "")
}

// packBits returns the number whose binary digits are a 1 followed by bits.
// It returns nil if bits holds anything but 0 and 1.
func packBits(bits string) *big.Int {
	number, _ := new(big.Int).SetString("1"+bits, 2)
	return number
}

// unpackBits returns the binary digits of number after the leading 1. It returns "" if number is nil.
func unpackBits(number *big.Int) string {
	if number == nil {
		return ""
	}
	return number.Text(2)[1:]
}
