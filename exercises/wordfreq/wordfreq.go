// Package wordfreq counts the words of a text, which gives them their weights.
package wordfreq

import "example.com/huffgrade/exercises/support"

// WordFrequencies returns one Pair for each different symbol of text, with the
// number of times it occurs as its weight. The pairs may come in any order.
//
// The symbols are those of support.Words: letter case and punctuation matter,
// and each line break is the symbol "\n". A text with no symbols gives no pairs.
func WordFrequencies(text string) []support.Pair {
	panic("TODO: WordFrequencies")
}
