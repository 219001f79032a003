// Grader checks and grades the Huffman course.
package main

import (
	"example.com/huffgrade/cases"
	"example.com/huffgrade/grader"
	"example.com/huffgrade/grader/huffman"
	"example.com/huffgrade/solutions"
)

func main() {
	grader.Main(grader.Config{Kit: huffman.Kit(), Cases: cases.Files, Solutions: solutions.Files})
}
