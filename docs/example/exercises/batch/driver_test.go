package batch_test

import "example.com/example/exercises/batch"

// ByLength splits words by their length.
func ByLength(words []string) [][]string {
	return batch.Split(words, func(w string) int { return len(w) })
}

// ByWeight splits weights by whether they are above limit.
func ByWeight(grams []int, limit int) [][]int {
	return batch.Split(grams, func(g int) bool { return g > limit })
}

// KeyCalls returns the words that Split passes to its key, in order.
func KeyCalls(words []string) []string {
	var seen []string
	batch.Split(words, func(w string) string {
		seen = append(seen, w)
		return w
	})
	return seen
}
