package huffman

import (
	"math/big"
	"slices"

	"example.com/huffgrade/grader/kit"
)

// These are the most leaves that a picture of a tree shows, in a terminal and on a web page.
const (
	maxTextLeaves = 12
	maxSVGLeaves  = 40
)

// picture draws t both for a terminal and for a web page.
func (t *tree) picture(caption string) kit.Picture {
	return kit.Picture{Caption: caption, Text: t.drawText(maxTextLeaves), SVG: t.drawSVG(maxSVGLeaves)}
}

// drawTree returns a picture, with no caption, of a value that holds a tree.
func drawTree(v kit.Value) kit.Picture { return kit.As[*tree](v).picture("") }

// explain returns pictures of a wrong answer that is a hax figure or holds a tree.
// For any other answer, and for an error, the explanation is empty.
func explain(t kit.Trial) kit.Explanation {
	switch {
	case t.GotError != "":
		return kit.Explanation{}
	case t.Func == fnHax:
		return kit.Explanation{Pictures: haxPictures(t)}
	}
	return kit.Explanation{Pictures: treePictures(t)}
}

// haxPictures returns the student's figure and the right figure for a trial of Hax.
func haxPictures(t kit.Trial) []kit.Picture {
	got, depth := trialStrokes(t)
	var want []segment
	if 1 <= depth && depth <= maxHaxDepth {
		want = mapSlice(haxInk(depth), edge.segment)
	}
	return []kit.Picture{
		{Caption: "your figure", SVG: drawStrokes(got)},
		{Caption: "the right figure", SVG: drawStrokes(want)},
	}
}

// treePictures returns a picture of the tree that the trial returned, or nil if the trial returned no branch.
// If the input is small, and the tree has the right leaves but costs too much, an optimal tree is drawn too.
func treePictures(t kit.Trial) []kit.Picture {
	got := resultTree(t.Func, t.Got)
	if got == nil || got.isLeaf() {
		return nil
	}
	pictures := []kit.Picture{got.picture("your tree")}
	forest := inputForest(t)
	if len(forest) == 0 || len(forest) > maxSVGLeaves {
		return pictures
	}
	if samePairs(got.pairs(), pairsOf(forest)) && got.cost().Cmp(optimalCost(forest)) > 0 {
		pictures = append(pictures, optimalTree(forest).picture("an optimal tree"))
	}
	return pictures
}

// optimalTree returns an optimal tree that is made of the trees of the forest, which must not be empty.
//
// It takes cubic time, on purpose: dynamic programming tells a student nothing about Huffman's method.
// Some optimal tree has the forest in order of weight, so it is enough to try every split of that order.
func optimalTree(forest []*tree) *tree {
	type indexRange struct{ first, last int }
	type candidate struct {
		tree *tree
		cost *big.Int // the total weight of the branches that were added to join the trees
	}
	forest = slices.SortedStableFunc(slices.Values(forest), compareWeights)
	best := map[indexRange]candidate{}
	for last, t := range forest {
		best[indexRange{last, last}] = candidate{t, new(big.Int)}
		for first := last - 1; first >= 0; first-- {
			whole := indexRange{first, last}
			for split := first; split < last; split++ {
				left := best[indexRange{first, split}]
				right := best[indexRange{split + 1, last}]
				joined := newBranch(left.tree, right.tree)
				cost := new(big.Int).Add(left.cost, right.cost)
				cost.Add(cost, big.NewInt(joined.Weight))
				if old, ok := best[whole]; !ok || cost.Cmp(old.cost) < 0 {
					best[whole] = candidate{joined, cost}
				}
			}
		}
	}
	return best[indexRange{0, len(forest) - 1}].tree
}
