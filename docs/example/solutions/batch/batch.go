// Package batch groups a queue of orders into batches.
package batch

// Split cuts items into batches, keeping their order. A batch is as long a run
// of neighbours with equal keys as there is, so no batch is empty. Split calls
// key exactly once for each item, first to last.
func Split[T any, K comparable](items []T, key func(T) K) [][]T {
	var batches [][]T
	var last K
	for i, item := range items {
		k := key(item)
		if i == 0 || k != last {
			batches = append(batches, nil)
		}
		end := len(batches) - 1
		batches[end] = append(batches[end], item)
		last = k
	}
	return batches
}
