// Package heaptree builds a Huffman tree quickly, by keeping the trees that
// wait to be merged in a heap.
package heaptree

import (
	"container/heap"

	"example.com/huffgrade/exercises/leaf"
	"example.com/huffgrade/exercises/support"
)

// Weighted is a tree together with its weight: Weight always equals
// Tree.Weight(). This type is given; leave it as it is.
type Weighted struct {
	Tree   *leaf.Tree
	Weight int
}

// CombinePairs returns a branch with a's tree on the left and b's on the right,
// whichever is lighter, together with the sum of their weights.
func CombinePairs(a, b Weighted) Weighted {
	return Weighted{leaf.MakeTree(a.Tree, b.Tree), a.Weight + b.Weight}
}

// BuildHuffman returns an optimal tree for pairs, which come in any order: it
// has one leaf for each pair, and no other tree has a smaller sum of weight
// times code length. Ties and sides are your choice. One pair gives a lone
// leaf. With no pairs, the error is support.ErrEmpty.
//
// Use a heap: container/heap or one of your own. BuildHuffman earns its points
// only if nothing that it reaches uses merge, support.Insert, sort's functions,
// slices.Insert or slices.Sort…, and if its work grows well below n² for n pairs.
// Work includes what it has other exercises, copy, append and slices do, but
// not the functions that leaf asks for.
func BuildHuffman(pairs []support.Pair) (*leaf.Tree, error) {
	if len(pairs) == 0 {
		return nil, support.ErrEmpty
	}
	waiting := &forest{}
	for _, pair := range pairs {
		heap.Push(waiting, Weighted{leaf.MakeLeaf(pair.Symbol, pair.Weight), pair.Weight})
	}
	for waiting.Len() > 1 {
		heap.Push(waiting, CombinePairs(waiting.lightest(), waiting.lightest()))
	}
	return waiting.lightest().Tree, nil
}

// A forest is a heap of trees with the lightest on top.
type forest []Weighted

// lightest removes and returns the top of the heap.
func (f *forest) lightest() Weighted { return heap.Pop(f).(Weighted) }

func (f forest) Len() int           { return len(f) }
func (f forest) Less(i, j int) bool { return f[i].Weight < f[j].Weight }
func (f forest) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *forest) Push(x any)        { *f = append(*f, x.(Weighted)) }

func (f *forest) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
