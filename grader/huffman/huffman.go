// Package huffman is the kit of the Huffman course: its judges, generators, bit
// counts, diagnoses and demo. It is the only part of the grader that knows the subject.
//
// Students receive this package, so it must not give away the answers. It works
// with numbers and ready-made trees, and never builds a tree by Huffman's method.
//
// The comments in this package use these terms:
//
//   - A message is a list of symbols. A text is a string, whose symbols are its words and line breaks.
//   - A forest is a list of trees that are to be joined into one tree.
//   - The cost of a tree is the sum, over its leaves, of weight times code length.
//   - A tree is optimal if no tree made of the same parts has a lower cost.
//   - A trial is one call of a student's function, with its outcome. See [kit.Trial].
package huffman

import "example.com/huffgrade/grader/kit"

// Kit returns the course's kit.
func Kit() kit.Kit {
	return kit.Kit{
		Package: "example.com/huffgrade/grader/huffman",
		Judges: []kit.Judge{
			{Name: "optimal-tree", Types: []string{"func([]support.Pair) (*leaf.Tree, error)"}, Check: judgeTree},
			{Name: "optimal-merge", Types: []string{"func([]*leaf.Tree) (*leaf.Tree, error)"}, Check: judgeMerge},
			{Name: "leaf-set", Types: []string{"func([]support.Pair) []*leaf.Tree"}, Check: judgeLeafSet},
			{Name: "frequencies", Types: []string{"func(string) []support.Pair"}, Check: judgeFrequencies},
			{Name: "round-trip", Types: []string{"func(string) (surfinbird.Result, error)"}, Check: judgeRoundTrip},
			{Name: "orders", Types: []string{"func() (string, string)"}, Check: judgeOrders},
			{
				Name:   "same-ink",
				Types:  []string{"func(float64, int) []turtle.Segment"},
				Params: []string{inkParam},
				Check:  judgeInk,
			},
		},
		Generators: generators(),
		Notations:  []kit.Notation{{Type: "*leaf.Tree", Read: readTree, Write: writeTree, Draw: drawTree}},
		Measure:    measure,
		Explain:    explain,
		Diagnose:   diagnose,
		Demo:       demo,
	}
}

// mapSlice returns a new slice that holds f of each item, in order.
func mapSlice[T, U any](items []T, f func(T) U) []U {
	out := make([]U, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}
