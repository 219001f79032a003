package huffman

import (
	"slices"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// This file makes an example, which is an input and its right answer, for each function of the course.

// maxMessageLength is the most symbols in a generated message, unless the style asks for more.
const maxMessageLength = 16

// values converts each of its arguments to a kit.Value.
func values(items ...any) []kit.Value { return mapSlice(items, kit.ValueOf[any]) }

// example returns an example for the function fn. The example has no Want if a judge
// decides the answer. It has no Args if the kit cannot generate inputs for fn.
func (b inputBuilder) example(fn string) kit.Example {
	switch fn {
	case fnMakeLeaf, fnMakeTree, fnIsLeaf, fnSymbol, fnLeft, fnRight, fnWeight, fnSymbols:
		return b.leafExample(fn)
	case fnChooseBranch:
		t := b.tree(2)
		bit := b.intN(2)
		return kit.Example{Args: values(t, bit), Want: values(t.child(bit))}
	case fnDecodeOne:
		return b.decodeOneExample()
	case fnDecode, fnDecodeText, fnBitDecode, fnToNumber, fnFromNumber:
		return b.bitsExample(fn)
	case fnEncodings:
		t := b.tree(1)
		return kit.Example{Args: values(t), Want: values(t.codes())}
	case fnEncodeSymbol, fnEncode, fnEncodeText, fnBitEncode:
		return b.encodeExample(fn)
	case fnMakeLeafSet, fnGenerateHuffmanTree, fnBuildHuffman:
		return kit.Example{Args: values(b.pairs(b.symbolCount))}
	case fnSuccessiveMerge:
		return kit.Example{Args: values(b.forest())}
	case fnHuffmanBits:
		return b.huffmanBitsExample()
	case fnFixedBits:
		return b.fixedBitsExample()
	case fnComparisons:
		return b.comparisonsExample()
	case fnWordFrequencies, fnRun:
		return b.textExample()
	case fnCombinePairs:
		t := b.tree(2)
		return kit.Example{
			Args: values(weighted{t.Left, t.Left.Weight}, weighted{t.Right, t.Right.Weight}),
			Want: values(weighted{t, t.Weight}),
		}
	}
	return kit.Example{}
}

// leafExample returns an example for fn, which is a function or method of the exercise leaf.
func (b inputBuilder) leafExample(fn string) kit.Example {
	branch := b.tree(2)
	leaf := branch.leaves()[0].tree
	either := pick(b.intN, leaf, branch, branch)
	switch fn {
	case fnMakeLeaf:
		return kit.Example{Args: values(leaf.Symbol, leaf.Weight), Want: values(leaf)}
	case fnMakeTree:
		return kit.Example{Args: values(branch.Left, branch.Right), Want: values(branch)}
	case fnIsLeaf:
		return kit.Example{Args: values(either), Want: values(either.isLeaf())}
	case fnSymbol:
		return kit.Example{Args: values(leaf), Want: values(leaf.Symbol)}
	case fnLeft:
		return kit.Example{Args: values(branch), Want: values(branch.Left)}
	case fnRight:
		return kit.Example{Args: values(branch), Want: values(branch.Right)}
	case fnWeight:
		return kit.Example{Args: values(branch), Want: values(branch.Weight)}
	case fnSymbols:
		return kit.Example{Args: values(branch), Want: values(pairSymbols(branch.pairs()))}
	}
	return kit.Example{}
}

// messageToDecode returns a random tree, its codes, and a message of its symbols. An example for a
// decoder encodes this message to make its input, so the right answer is known without decoding.
func (b inputBuilder) messageToDecode() (t *tree, codes []code, message []string) {
	switch b.style {
	case styleCutOff:
		t = b.tree(3) // with fewer leaves, no code is long enough to cut
	case styleLong:
		t = b.tree(12) // so that 20,000 symbols take more than 65,536 bits
	default:
		t = b.tree(1)
	}
	codes = t.codes()
	return t, codes, b.message(codes, maxMessageLength)
}

// decodeOneExample returns an example for DecodeOne. Any error is in the first code of the bits.
func (b inputBuilder) decodeOneExample() kit.Example {
	t, codes, message := b.messageToDecode()
	if b.style == styleCutOff {
		return kit.Example{Args: values(t, b.partialCode(codes)), Error: errNameTruncated}
	}
	first, errName := b.corrupt(encodeMessage(codes, message[:1]), codes)
	rest := encodeMessage(codes, message[1:])
	if b.style == styleAwkward {
		// DecodeOne must return the rest without looking at it.
		rest += pick(b.intN, "", " ", "\n", "é", "\xff", "2")
	}
	return kit.Example{Args: values(t, first+rest), Want: values(message[0], rest), Error: errName}
}

// bitsExample returns an example for fn, which is a function that decodes
// a whole message, or that converts between bits and a number.
func (b inputBuilder) bitsExample(fn string) kit.Example {
	t, codes, message := b.messageToDecode()
	validBits := encodeMessage(codes, message)
	if b.style == styleBoundary && (fn == fnToNumber || fn == fnFromNumber) {
		// For these two, it is the number of bits that must be at the boundary.
		validBits = validBits[:b.messageLength]
	}
	bits, errName := b.corrupt(validBits, codes)
	switch fn {
	case fnDecode:
		return kit.Example{Args: values(t, bits), Want: values(message), Error: errName}
	case fnDecodeText:
		return kit.Example{Args: values(t, bits), Want: values(joinWords(message)), Error: errName}
	case fnBitDecode:
		return kit.Example{Args: values(t, packBits(bits)), Want: values(joinWords(message)), Error: errName}
	case fnToNumber:
		return kit.Example{Args: values(bits), Want: values(packBits(validBits)), Error: errName}
	case fnFromNumber:
		return kit.Example{Args: values(packBits(validBits)), Want: values(validBits), Error: errName}
	}
	return kit.Example{}
}

// encodeExample returns an example for fn, which is a function that encodes a symbol, a message or a text.
func (b inputBuilder) encodeExample(fn string) kit.Example {
	t := b.tree(1)
	codes := t.codes()
	if fn == fnEncodeSymbol {
		message := b.message(codes, 1)
		return kit.Example{Args: values(t, message[0]), Want: values(encodeMessage(codes, message))}
	}
	message := b.message(codes, maxMessageLength)
	bits := encodeMessage(codes, message)
	if fn == fnEncode {
		return kit.Example{Args: values(t, message), Want: values(bits)}
	}
	// The other two functions take a table of codes, which need not be in the order of the leaves.
	start := b.intN(len(codes))
	args := values(slices.Concat(codes[start:], codes[:start]), b.text(message))
	if fn == fnBitEncode {
		return kit.Example{Args: args, Want: values(packBits(bits))}
	}
	return kit.Example{Args: args, Want: values(bits)}
}

// comparisonsExample returns an example for Comparisons. In styleBoundary, the tree is built so that the
// answer is greater than b.messageLength, which is next to a power of two.
func (b inputBuilder) comparisonsExample() kit.Example {
	var t *tree
	var symbol string
	if b.style == styleBoundary {
		t, symbol = b.treeWithLongSearch(b.messageLength)
	} else {
		t = b.tree(1)
		symbol = b.message(t.codes(), 1)[0]
	}
	return kit.Example{Args: values(t, symbol), Want: values(countComparisons(t.codes(), symbol))}
}

// textExample returns an example for a function whose only argument is a text. A judge decides the answer.
func (b inputBuilder) textExample() kit.Example {
	if b.style == styleLineEnds {
		// If a student reads this text in pieces of any even length, a piece ends between a CR and its LF.
		return kit.Example{Args: values("a" + strings.Repeat("\r\n", 20*b.symbolCount))}
	}
	message := b.messageWithCounts(b.counts(b.symbolCount))
	return kit.Example{Args: values(b.text(message))}
}

// fixedBitsExample returns an example for FixedBits, whose number of symbols is a power of two or next to one.
func (b inputBuilder) fixedBitsExample() kit.Example {
	power := 1 << b.intN(min(b.symbolCount+1, 55))
	alphabetSize := max(1, power+pick(b.intN, -1, 0, 1))
	length := b.intN(100)
	if b.style == styleBoundary {
		alphabetSize = pick(b.intN, boundaryValues...)
	}
	return kit.Example{Args: values(alphabetSize, length), Want: values(fixedLengthCost(alphabetSize, int64(length)))}
}

// huffmanBitsExample returns an example for HuffmanBits whose answer is the same for every optimal tree.
// Except in styleSorted, that is so because the message uses the symbols in proportion to their weights.
func (b inputBuilder) huffmanBitsExample() kit.Example {
	counts := b.counts(b.symbolCount)
	message := b.messageWithCounts(counts)
	if b.style == styleSorted {
		return b.powersOfTwoExample(pairSymbols(counts))
	}
	pairs := slices.Clone(counts)
	if b.style == styleLargeWeights {
		for i := range pairs {
			pairs[i].Weight <<= 40
		}
	}
	if b.style.hasUnknownSymbol() {
		b.plantUnknownSymbol(message, pairSymbols(counts))
	}
	return kit.Example{Args: values(pairs, message), Want: values(optimalCost(forestOf(counts)))}
}

// powersOfTwoExample returns an example for HuffmanBits that gives up to 40 of the symbols the weights
// 1, 2, 4 and so on. Those weights allow only one length for each code, so the message can be random.
func (b inputBuilder) powersOfTwoExample(symbols []string) kit.Example {
	n := min(len(symbols), 40)
	pairs := make([]pair, n)
	for i := range pairs {
		pairs[i] = pair{symbols[i], 1 << i}
	}
	// For up to five symbols, the second length equals the total weight, as if the message were in proportion.
	length := pick(b.intN, b.intN(8), 1<<min(n, 5)-1)
	var message []string
	totalBits := 0
	for range length {
		i := b.intN(n)
		message = append(message, pairs[i].Symbol)
		totalBits += max(1, n-max(i, 1))
	}
	return kit.Example{Args: values(pairs, message), Want: values(totalBits)}
}
