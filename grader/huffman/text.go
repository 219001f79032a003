package huffman

import (
	"maps"
	"slices"
	"strings"
)

// words is support.Words, written apart so that each can be tested against the other.
func words(text string) []string {
	var out []string
	for {
		end := strings.IndexAny(text, "\r\n")
		if end < 0 {
			return append(out, strings.Fields(text)...)
		}
		out = append(append(out, strings.Fields(text[:end])...), "\n")
		if strings.HasPrefix(text[end:], "\r\n") {
			end++
		}
		text = text[end+1:]
	}
}

// joined is support.Text, for symbols that came from a text.
func joined(symbols []string) string {
	return strings.ReplaceAll(strings.ReplaceAll(strings.Join(symbols, " "), " \n", "\n"), "\n ", "\n")
}

// tally counts each symbol. The pairs are sorted by symbol.
func tally(symbols []string) []pair {
	counts := map[string]int64{}
	for _, symbol := range symbols {
		counts[symbol]++
	}
	return each(slices.Sorted(maps.Keys(counts)), func(symbol string) pair { return pair{symbol, counts[symbol]} })
}

// spell writes a message in a code, passing over symbols that the code lacks.
func spell(codes []code, message []string) string {
	table := make(map[string]string, len(codes))
	for _, c := range codes {
		table[c.Symbol] = c.Bits
	}
	return strings.Join(each(message, func(symbol string) string { return table[symbol] }), "")
}

func withoutBreaks(symbols []string) []string {
	return slices.DeleteFunc(slices.Clone(symbols), func(symbol string) bool { return symbol == "\n" })
}
