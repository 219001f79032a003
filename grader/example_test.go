package grader_test

import (
	"example.com/huffgrade/grader"
	"example.com/huffgrade/grader/huffman"
)

// This is the whole main function of a student's workspace.
func ExampleMain() {
	grader.Main(grader.Config{Kit: huffman.Kit()})
}
