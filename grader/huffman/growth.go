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

// powersOfTwo returns n pairs with the symbols s1, s2, s3 … and the weights 1, 2, 4 ….
func powersOfTwo(n int) []pair {
	pairs := make([]pair, n)
	for i := range pairs {
		pairs[i] = pair{"s" + strconv.Itoa(i+1), 1 << i}
	}
	return pairs
}

// powersOfTwoTree returns the tree for powersOfTwo(n) that has the heavier subtree on the left
// of every branch, together with its most frequent and its least frequent symbol.
func powersOfTwoTree(n int) (t *tree, mostFrequent, leastFrequent string) {
	leaves := forestOf(powersOfTwo(n))
	t = leaves[0]
	for _, heavier := range leaves[1:] {
		t = newBranch(heavier, t)
	}
	return t, leaves[n-1].Symbol, leaves[0].Symbol
}

// countComparisons returns the right answer of growth.Comparisons for the tree that has these
// codes, which must be in the order of its leaves. It returns 0 if the symbol has no code.
func countComparisons(codes []code, symbol string) int {
	index := slices.Index(codeSymbols(codes), symbol)
	if index < 0 || len(codes) == 1 {
		return 0
	}
	// A leaf at or before the symbol's leaf is looked at once for each branch that is above both leaves.
	target := codes[index].Bits
	count := 0
	for _, c := range codes[:index+1] {
		for depth := range len(c.Bits) {
			count++
			if c.Bits[depth] != target[depth] {
				break
			}
		}
	}
	return count
}

// orderNames are the orders of growth that growth.Orders may return.
var orderNames = []string{"1", "log n", "n", "n log n", "n^2"}

// orderRatios holds, for each of orderNames, the factor by which a count of
// that order grows when n goes from 20 to 40.
var orderRatios = []float64{1, math.Log(40) / math.Log(20), 2, 2 * math.Log(40) / math.Log(20), 4}

// judgeOrders accepts the two right orders of growth. It works them out from counts of
// comparisons, and for a wrong answer it shows only those counts, never the right order.
func judgeOrders(t kit.Trial) error {
	var mostCounts, leastCounts []int
	for _, n := range []int{5, 10, 20, 40} {
		chain, mostFrequent, leastFrequent := powersOfTwoTree(n)
		codes := chain.codes()
		mostCounts = append(mostCounts, countComparisons(codes, mostFrequent))
		leastCounts = append(leastCounts, countComparisons(codes, leastFrequent))
	}
	return errors.Join(
		checkOrder("mostFrequent", kit.As[string](t.Got[0]), mostCounts),
		checkOrder("leastFrequent", kit.As[string](t.Got[1]), leastCounts),
	)
}

// checkOrder returns an error unless got is the order of growth of counts, which are the
// comparisons for n = 5, 10, 20 and 40. resultName is the name that the error uses for got.
func checkOrder(resultName, got string, counts []int) error {
	const tolerance = 0.1
	ratio := float64(counts[3]) / float64(counts[2])
	var sentence string
	switch order := slices.Index(orderNames, got); {
	case order < 0:
		sentence = fmt.Sprintf("%s is %s, which is not one of %q.", resultName, quote(got), orderNames)
	case math.Abs(ratio/orderRatios[order]-1) > tolerance:
		sentence = fmt.Sprintf("%s is not %s: for n = 5, 10, 20, 40 that symbol takes %s comparisons.",
			resultName, quote(got), strings.Join(mapSlice(counts, strconv.Itoa), ", "))
	default:
		return nil
	}
	return errors.New(sentence)
}
