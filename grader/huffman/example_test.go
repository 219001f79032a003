package huffman_test

import (
	"fmt"

	"example.com/huffgrade/grader/huffman"
)

func ExampleKit() {
	for _, judge := range huffman.Kit().Judges[:2] {
		fmt.Println(judge.Name, judge.Types[0])
	}
	// Output:
	// optimal-tree func([]support.Pair) (*leaf.Tree, error)
	// optimal-merge func([]*leaf.Tree) (*leaf.Tree, error)
}
