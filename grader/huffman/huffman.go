// Package huffman is the kit of the Huffman course: its judges, generators, bit
// counts, diagnoses and demo. It is the only part of the grader that knows the subject.
//
// Students receive this package, so it works with numbers and ready-made trees,
// and never builds a tree in Huffman's way.
package huffman

import "example.com/huffgrade/grader/kit"

// Kit returns the course's kit.
func Kit() kit.Kit {
	const pairsToTree = "func([]support.Pair) (*leaf.Tree, error)"
	return kit.Kit{
		Package: "example.com/huffgrade/grader/huffman",
		Judges: []kit.Judge{
			{Name: "optimal-tree", Types: []string{pairsToTree}, Check: judgeTree},
			{Name: "optimal-merge", Types: []string{"func([]*leaf.Tree) (*leaf.Tree, error)"}, Check: judgeMerge},
			{Name: "leaf-set", Types: []string{"func([]support.Pair) []*leaf.Tree"}, Check: judgeLeafSet},
			{Name: "frequencies", Types: []string{"func(string) []support.Pair"}, Check: judgeFrequencies},
			{Name: "round-trip", Types: []string{"func(string) (surfinbird.Result, error)"}, Check: judgeRoundTrip},
			{Name: "orders", Types: []string{"func() (string, string)"}, Check: judgeOrders},
			{Name: "same-ink", Types: []string{"func(float64, int) []turtle.Segment"}, Params: []string{"ink"}, Check: judgeInk},
		},
		Generators: generators(),
		Notations:  []kit.Notation{{Type: "*leaf.Tree", Read: readTree, Write: writeTree, Draw: drawTree}},
		Measure:    measure,
		Explain:    explain,
		Diagnose:   diagnose,
		Demo:       demo,
	}
}

// These mirror the course's types, which the grader must not link.
type (
	pair struct {
		Symbol string
		Weight int64
	}
	code struct {
		Symbol, Bits string
	}
	weighted struct {
		Tree   *tree
		Weight int64
	}
	result struct {
		Frequencies   []pair
		Tree          *tree
		Codes         []code
		Bits, Decoded string
	}
	segment struct {
		X1, Y1, X2, Y2 float64
	}
)
