package huffman

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// Each judge returns nil for a right answer, and otherwise an error for the student to read.
// Cases match on the wording of these errors, under "symptom", so the wording must not change.

// judgeTree accepts any optimal tree for the pairs in the first argument.
func judgeTree(t kit.Trial) error {
	return checkOptimalTree(kit.As[*tree](t.Got[0]), forestOf(kit.As[[]pair](t.Args[0])))
}

// judgeMerge accepts any optimal tree that has each tree in the first argument as a subtree.
func judgeMerge(t kit.Trial) error {
	return checkOptimalTree(kit.As[*tree](t.Got[0]), kit.As[[]*tree](t.Args[0]))
}

// judgeLeafSet accepts a list of one leaf for each pair in the first argument, lightest first.
// Leaves of equal weight may come in any order.
func judgeLeafSet(t kit.Trial) error {
	got := kit.As[[]*tree](t.Got[0])
	for _, item := range got {
		if !item.isLeaf() {
			return fmt.Errorf("the list holds the branch %v; every item must be a leaf", item)
		}
	}
	if err := checkPairs(pairsOf(got), kit.As[[]pair](t.Args[0]), "the list"); err != nil {
		return err
	}
	for i := 1; i < len(got); i++ {
		if got[i-1].Weight > got[i].Weight {
			return fmt.Errorf("the list is not lightest first: %v comes before %v", got[i-1], got[i])
		}
	}
	return nil
}

// judgeFrequencies accepts the symbol counts of the text in the first argument, in any order.
func judgeFrequencies(t kit.Trial) error {
	want := countSymbols(splitWords(kit.As[string](t.Args[0])))
	return checkPairs(kit.As[[]pair](t.Got[0]), want, "the answer")
}

// judgeRoundTrip accepts any surfinbird.Result that is right for the text in the first argument.
func judgeRoundTrip(t kit.Trial) error {
	return checkRoundTrip(kit.As[roundTrip](t.Got[0]), splitWords(kit.As[string](t.Args[0])))
}

// checkOptimalTree returns an error unless got is made of exactly the trees of the forest,
// has the right weight at every branch, and has the lowest possible cost.
func checkOptimalTree(got *tree, forest []*tree) error {
	if err := checkPairs(got.pairs(), pairsOf(forest), "the tree"); err != nil {
		return err
	}
	if wrong := got.findWrongWeight(); wrong != nil {
		return fmt.Errorf("a branch weighs %d, but its subtrees weigh %d and %d",
			wrong.Weight, wrong.Left.Weight, wrong.Right.Weight)
	}
	if err := checkBranchesKept(got, forest); err != nil {
		return err
	}
	cost := got.cost()
	if optimal := optimalCost(forest); cost.Cmp(optimal) != 0 {
		return fmt.Errorf("the tree is not optimal: it gives %v bits, and %v are enough", cost, optimal)
	}
	return nil
}

// checkBranchesKept returns an error unless each tree of the forest that is a branch
// is also, unchanged, a subtree of got.
func checkBranchesKept(got *tree, forest []*tree) error {
	branchesByWeight := map[int64][]*tree{}
	for sub := range got.subtrees {
		if !sub.isLeaf() {
			branchesByWeight[sub.Weight] = append(branchesByWeight[sub.Weight], sub)
		}
	}
	for _, given := range forest {
		if given.isLeaf() {
			continue
		}
		shape := given.shape()
		if !slices.ContainsFunc(branchesByWeight[given.Weight], func(t *tree) bool { return t.shape() == shape }) {
			return fmt.Errorf("the given tree %v was taken apart or changed; it must be a subtree of the result", given)
		}
	}
	return nil
}

// checkPairs returns an error unless got and want hold the same pairs, in any order.
// subject is the name that the error uses for got, such as "the tree".
func checkPairs(got, want []pair, subject string) error {
	unmatched := make(map[string]int64, len(got))
	for _, p := range got {
		if _, duplicate := unmatched[p.Symbol]; duplicate {
			return fmt.Errorf("%s has the symbol %s more than once", subject, formatSymbolWithEscapes(p.Symbol))
		}
		unmatched[p.Symbol] = p.Weight
	}
	for _, p := range want {
		weight, found := unmatched[p.Symbol]
		if !found {
			return fmt.Errorf("%s lacks the symbol %s", subject, formatSymbolWithEscapes(p.Symbol))
		}
		if weight != p.Weight {
			return fmt.Errorf("%s gives %s the weight %d, not %d",
				subject, formatSymbolWithEscapes(p.Symbol), weight, p.Weight)
		}
		delete(unmatched, p.Symbol)
	}
	for _, p := range got {
		if _, extra := unmatched[p.Symbol]; extra {
			return fmt.Errorf("%s has the symbol %s, which is not in the input",
				subject, formatSymbolWithEscapes(p.Symbol))
		}
	}
	return nil
}

// samePairs reports whether got and want hold the same pairs, in any order, with no symbol twice.
func samePairs(got, want []pair) bool { return checkPairs(got, want, "") == nil }

// checkRoundTrip returns an error for the first field of got that is wrong for the message
// or that disagrees with the fields before it.
func checkRoundTrip(got roundTrip, message []string) error {
	counts := countSymbols(message)
	if err := checkPairs(got.Frequencies, counts, "Frequencies"); err != nil {
		return err
	}
	if err := checkOptimalTree(got.Tree, forestOf(counts)); err != nil {
		return fmt.Errorf("in Tree, %w", err)
	}
	treeCodes := got.Tree.codes()
	if err := checkCodes(got.Codes, treeCodes); err != nil {
		return err
	}
	if want := encodeMessage(treeCodes, message); got.Bits != want {
		return errors.New("the text in these Codes is not Bits: " + describeDifference(got.Bits, want))
	}
	if want := joinWords(message); got.Decoded != want {
		return errors.New("the text did not come back in Decoded: " + describeDifference(got.Decoded, want))
	}
	return nil
}

// checkCodes returns an error unless got, the Codes field of a surfinbird.Result,
// holds exactly the codes of the Tree field, in any order.
func checkCodes(got, treeCodes []code) error {
	listed := map[code]bool{}
	for _, c := range got {
		listed[c] = true
	}
	for _, want := range treeCodes {
		if listed[want] {
			continue
		}
		gotBits := "none"
		if i := slices.Index(codeSymbols(got), want.Symbol); i >= 0 {
			gotBits = quote(got[i].Bits)
		}
		return fmt.Errorf("in Tree the code of %s is %s, but in Codes it has %s",
			formatSymbol(want.Symbol), quote(want.Bits), gotBits)
	}
	if len(got) != len(treeCodes) {
		return fmt.Errorf("there are %d Codes for the %d leaves of Tree", len(got), len(treeCodes))
	}
	return nil
}

// describeDifference returns a phrase that quotes got and want, starting a few
// characters before the first place where the two strings differ.
func describeDifference(got, want string) string {
	const contextBytes = 8
	common := 0
	for common < min(len(got), len(want)) && got[common] == want[common] {
		common++
	}
	// Move the start back if it would cut a character in two.
	start := len(strings.ToValidUTF8(got[:max(0, common-contextBytes)], ""))
	if start == 0 {
		return fmt.Sprintf("got %s, want %s", quote(got), quote(want))
	}
	return fmt.Sprintf("got …%s, want …%s", quote(got[start:]), quote(want[start:]))
}
