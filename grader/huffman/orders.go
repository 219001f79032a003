package huffman

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// heavyOnTheLeft returns the tree for the weights 1, 2, 4 … that has the heavier
// subtree on the left of every branch.
func heavyOnTheLeft(n int) *tree {
	leaves := forestOf(powersOfTwo(n))
	chain := leaves[0]
	for _, heavier := range leaves[1:] {
		chain = branch(heavier, chain)
	}
	return chain
}

// judgeOrders works the orders out from counts, and gives a wrong answer only those.
func judgeOrders(t kit.Trial) error {
	names := []string{"1", "log n", "n", "n log n", "n^2"}
	// What each order makes of n going from 20 to 40.
	doubling := []float64{1, math.Log(40) / math.Log(20), 2, 2 * math.Log(40) / math.Log(20), 4}
	var faults []string
	for i, which := range []string{"mostFrequent", "leastFrequent"} {
		var counts []string
		var last, ratio float64
		for _, n := range []int{5, 10, 20, 40} {
			count := comparisons(heavyOnTheLeft(n).codes(), powersOfTwo(n)[(1-i)*(n-1)].Symbol)
			counts, last, ratio = append(counts, strconv.Itoa(count)), float64(count), float64(count)/last
		}
		got := kit.As[string](t.Got[i])
		if at := slices.Index(names, got); at < 0 {
			faults = append(faults, fmt.Sprintf("%s is %s, which is not one of %q.", which, quote(got), names))
		} else if math.Abs(ratio/doubling[at]-1) > 0.1 {
			faults = append(faults, fmt.Sprintf("%s is not %s: for n = 5, 10, 20, 40 that symbol takes %s comparisons.", which, quote(got), strings.Join(counts, ", ")))
		}
	}
	if faults == nil {
		return nil
	}
	return errors.New(strings.Join(faults, "\n"))
}
