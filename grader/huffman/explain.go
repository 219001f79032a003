package huffman

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/huffgrade/grader/kit"
)

// How many leaves a picture shows, in a terminal and on a page.
const textLeaves, pageLeaves = 12, 40

func (t *tree) picture(caption string) kit.Picture {
	return kit.Picture{Caption: caption, Text: t.text(textLeaves), SVG: t.svg(pageLeaves)}
}

func drawTree(v kit.Value) kit.Picture { return kit.As[*tree](v).picture("") }

func explain(t kit.Trial) (e kit.Explanation) {
	if t.GotError != "" {
		return e
	}
	if t.Func == "hax.Hax" {
		return kit.Explanation{Pictures: haxPictures(t)}
	}
	got := treeReturned(t)
	if got == nil || got.isLeaf() {
		return e
	}
	e.Pictures = []kit.Picture{got.picture("your tree")}
	forest := forestGiven(t)
	if 0 < len(forest) && len(forest) <= pageLeaves && samePairs(got.pairs(), pairsOf(forest), "") == nil && got.cost().Cmp(leastCostOver(forest)) > 0 {
		e.Pictures = append(e.Pictures, cheapest(forest).picture("an optimal tree"))
	}
	return e
}

func treeReturned(t kit.Trial) *tree {
	switch t.Func {
	case "leaf.MakeTree", "merge.SuccessiveMerge", "merge.GenerateHuffmanTree", "heaptree.BuildHuffman":
		return kit.As[*tree](t.Got[0])
	case "heaptree.CombinePairs":
		return kit.As[weighted](t.Got[0]).Tree
	case "surfinbird.Run":
		return kit.As[result](t.Got[0]).Tree
	}
	return nil
}

// cheapest returns an optimal tree, by a slow way that gives away nothing of Huffman's.
// Some optimal tree has the forest in order of weight, so it tries every split of that order.
func cheapest(forest []*tree) *tree {
	type span struct {
		*tree
		cost *big.Int // of the branches that join the forest's trees
	}
	forest = slices.SortedStableFunc(slices.Values(forest), func(a, b *tree) int { return cmp.Compare(a.Weight, b.Weight) })
	best := map[[2]int]span{}
	for last, t := range forest {
		best[[2]int{last, last}] = span{t, new(big.Int)}
		for first := last - 1; first >= 0; first-- {
			for cut := first; cut < last; cut++ {
				left, right := best[[2]int{first, cut}], best[[2]int{cut + 1, last}]
				joined := span{branch(left.tree, right.tree), new(big.Int).Add(left.cost, right.cost)}
				joined.cost.Add(joined.cost, big.NewInt(joined.Weight))
				if old, ok := best[[2]int{first, last}]; !ok || joined.cost.Cmp(old.cost) < 0 {
					best[[2]int{first, last}] = joined
				}
			}
		}
	}
	return best[[2]int{0, len(forest) - 1}].tree
}
