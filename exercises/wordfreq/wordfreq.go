// Package wordfreq counts the words of a text. The counts are the weights for a Huffman tree.
package wordfreq

import "example.com/huffgrade/exercises/support"

// WordFrequencies returns one Pair for each different symbol of text. The weight is the
// number of times that the symbol occurs. You may return the pairs in any order.
//
// The symbols are what support.Words returns. So letter case and punctuation matter,
// and each line break is the symbol "\n". A text with no symbols gives no pairs.
func WordFrequencies(text string) []support.Pair {
	panic("TODO: WordFrequencies")
}
