package huffman

import "example.com/huffgrade/grader/kit"

// inputForest returns the trees from which the trial's function had to build one tree. Pairs, and
// the symbol counts of a text, become leaves. It returns nil for a function that does no such building.
func inputForest(t kit.Trial) []*tree {
	switch t.Func {
	case fnGenerateHuffmanTree, fnBuildHuffman:
		return forestOf(kit.As[[]pair](t.Args[0]))
	case fnSuccessiveMerge:
		return kit.As[[]*tree](t.Args[0])
	case fnRun:
		return forestOf(countSymbols(splitWords(kit.As[string](t.Args[0]))))
	}
	return nil
}

// encoderInput returns the codes and the message that the trial's function was given.
// The function must be EncodeSymbol, BitEncode or one of the two named Encode.
func encoderInput(t kit.Trial) (codes []code, message []string) {
	switch t.Func {
	case fnEncodeSymbol:
		return kit.As[*tree](t.Args[0]).codes(), []string{kit.As[string](t.Args[1])}
	case fnEncode:
		return kit.As[*tree](t.Args[0]).codes(), kit.As[[]string](t.Args[1])
	}
	return kit.As[[]code](t.Args[0]), splitWords(kit.As[string](t.Args[1]))
}

// resultTree returns the tree in the results of the function named fn.
// It returns nil if fn is not one of the functions that join trees.
func resultTree(fn string, results []kit.Value) *tree {
	switch fn {
	case fnMakeTree, fnSuccessiveMerge, fnGenerateHuffmanTree, fnBuildHuffman:
		return kit.As[*tree](results[0])
	case fnCombinePairs:
		return kit.As[weighted](results[0]).Tree
	case fnRun:
		return kit.As[roundTrip](results[0]).Tree
	}
	return nil
}
