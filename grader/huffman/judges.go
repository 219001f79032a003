package huffman

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/huffgrade/grader/kit"
)

func judgeTree(t kit.Trial) error {
	return checkTree(kit.As[*tree](t.Got[0]), forestOf(kit.As[[]pair](t.Args[0])))
}

func judgeMerge(t kit.Trial) error {
	return checkTree(kit.As[*tree](t.Got[0]), kit.As[[]*tree](t.Args[0]))
}

// checkTree accepts any tree of least cost that is made of the forest's trees.
func checkTree(got *tree, forest []*tree) error {
	if err := samePairs(got.pairs(), pairsOf(forest), "the tree"); err != nil {
		return err
	}
	if b := got.misweighed(); b != nil {
		return fmt.Errorf("a branch weighs %d, but its subtrees weigh %d and %d", b.Weight, b.Left.Weight, b.Right.Weight)
	}
	byWeight := map[int64][]*tree{}
	for t := range got.all {
		if !t.isLeaf() {
			byWeight[t.Weight] = append(byWeight[t.Weight], t)
		}
	}
	for _, given := range forest {
		if given.isLeaf() {
			continue
		}
		shape := given.shape()
		if !slices.ContainsFunc(byWeight[given.Weight], func(t *tree) bool { return t.shape() == shape }) {
			return fmt.Errorf("the given tree %v was taken apart or changed; it must be a subtree of the result", given)
		}
	}
	if used, least := got.cost(), leastCostOver(forest); used.Cmp(least) != 0 {
		return fmt.Errorf("the tree is not optimal: it gives %v bits, and %v are enough", used, least)
	}
	return nil
}

// samePairs compares in any order. holder is what messages call got.
func samePairs(got, want []pair, holder string) error {
	weights := make(map[string]int64, len(got))
	for _, p := range got {
		if _, twice := weights[p.Symbol]; twice {
			return fmt.Errorf("%s has the symbol %s more than once", holder, spelt(p.Symbol))
		}
		weights[p.Symbol] = p.Weight
	}
	for _, p := range want {
		switch weight, found := weights[p.Symbol]; {
		case !found:
			return fmt.Errorf("%s lacks the symbol %s", holder, spelt(p.Symbol))
		case weight != p.Weight:
			return fmt.Errorf("%s gives %s the weight %d, not %d", holder, spelt(p.Symbol), weight, p.Weight)
		}
		delete(weights, p.Symbol)
	}
	for _, p := range got {
		if _, extra := weights[p.Symbol]; extra {
			return fmt.Errorf("%s has the symbol %s, which is not in the input", holder, spelt(p.Symbol))
		}
	}
	return nil
}

func judgeLeafSet(t kit.Trial) error {
	got := kit.As[[]*tree](t.Got[0])
	if i := slices.IndexFunc(got, func(item *tree) bool { return !item.isLeaf() }); i >= 0 {
		return fmt.Errorf("the list holds the branch %v; every item must be a leaf", got[i])
	}
	if err := samePairs(pairsOf(got), kit.As[[]pair](t.Args[0]), "the list"); err != nil {
		return err
	}
	for i := 1; i < len(got); i++ {
		if got[i-1].Weight > got[i].Weight {
			return fmt.Errorf("the list is not lightest first: %v comes before %v", got[i-1], got[i])
		}
	}
	return nil
}

func judgeFrequencies(t kit.Trial) error {
	return samePairs(kit.As[[]pair](t.Got[0]), tally(words(kit.As[string](t.Args[0]))), "the answer")
}

func judgeRoundTrip(t kit.Trial) error {
	return checkRoundTrip(kit.As[result](t.Got[0]), words(kit.As[string](t.Args[0])))
}

func checkRoundTrip(got result, message []string) error {
	counts := tally(message)
	if err := samePairs(got.Frequencies, counts, "Frequencies"); err != nil {
		return err
	}
	if err := checkTree(got.Tree, forestOf(counts)); err != nil {
		return fmt.Errorf("in Tree, %w", err)
	}
	codes, listed := got.Tree.codes(), map[code]bool{}
	for _, c := range got.Codes {
		listed[c] = true
	}
	for _, c := range codes {
		if !listed[c] {
			has := "none"
			if i := slices.IndexFunc(got.Codes, func(other code) bool { return other.Symbol == c.Symbol }); i >= 0 {
				has = quote(got.Codes[i].Bits)
			}
			return fmt.Errorf("in Tree the code of %s is %s, but in Codes it has %s", show(c.Symbol), quote(c.Bits), has)
		}
	}
	if len(got.Codes) != len(codes) {
		return fmt.Errorf("there are %d Codes for the %d leaves of Tree", len(got.Codes), len(codes))
	}
	if want := spell(codes, message); got.Bits != want {
		return errors.New("the text in these Codes is not Bits: " + firstDifference(got.Bits, want))
	}
	if want := joined(message); got.Decoded != want {
		return errors.New("the text did not come back in Decoded: " + firstDifference(got.Decoded, want))
	}
	return nil
}

func firstDifference(got, want string) string {
	at := 0
	for at < len(got) && strings.HasPrefix(want[min(at, len(want)):], got[at:at+1]) {
		at++
	}
	at = len(strings.ToValidUTF8(got[:max(0, at-8)], ""))
	if at == 0 {
		return fmt.Sprintf("got %s, want %s", quote(got), quote(want))
	}
	return fmt.Sprintf("got …%s, want …%s", quote(got[at:]), quote(want[at:]))
}
