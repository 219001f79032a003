package huffman

import (
	"slices"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// A case's inputs follow from the numbers that its generator draws from a kit.Rand. Drawing one
// number more or fewer, or in another order, changes the inputs of cases that students already have.

// A style is a kind of generated input. Its value is the name of its generator in a case file.
type style string

// These styles give inputs that have a right answer. Where a style
// has no bearing on some part of an input, that part is as in styleRandom.
const (
	styleRandom       style = "random"        // weights up to 1,000, and trees of any shape
	styleTies         style = "ties"          // weights from 1 to 3
	styleEqual        style = "equal"         // every weight is 1
	styleClose        style = "close"         // no weight is twice another
	styleSorted       style = "sorted"        // weights in increasing order
	styleSkewed       style = "skewed"        // weights near powers of two, and unbalanced trees
	styleDeep         style = "deep"          // trees in which every branch has a leaf as one subtree
	styleLargeWeights style = "large-weights" // weights that overflow small integer types
	styleAwkward      style = "awkward"       // unusual symbols, and unusual white space in texts
	styleLookAlike    style = "look-alike"    // different symbols that look nearly the same
	styleUnusual      style = "unusual"       // symbols that are unusual characters, or what those are mistaken for
	styleEveryUnusual style = "every-unusual" // symbols with one unusual character, which the size selects
	styleSameWeight   style = "same-weight"   // different inputs that have the same total weight
	styleBoundary     style = "boundary"      // lengths and weights next to powers of two
	styleLong         style = "long"          // long messages of a few different symbols
	styleLongWords    style = "long-words"    // a few very long symbols
	styleLineEnds     style = "line-ends"     // texts of many CRLF line breaks
)

// These styles give inputs for which the function must return an error.
const (
	styleCutOff        style = "cut-off"        // bits that end inside a code
	styleBadBit        style = "bad-bit"        // bits with a bad character somewhere
	styleEveryBadBit   style = "every-bad-bit"  // bits that start with a bad character, which the size selects
	styleUnusualBit    style = "unusual-bit"    // bits with an unusual character, which the size selects
	styleUnknownSymbol style = "unknown-symbol" // a message with a symbol that has no code
	styleNearMiss      style = "near-miss"      // the same, but the symbol is very like one that has a code
)

// longPrefix, in front of the name of a style, names a generator of that style with long messages.
// styleLongWords starts with this prefix too, but is a style of its own.
const longPrefix = "long-"

// generatorNames lists all the generators of the kit.
var generatorNames = []style{
	styleRandom, styleTies, styleEqual, styleClose, styleSorted, styleSkewed, styleDeep,
	styleLargeWeights, styleAwkward, styleLookAlike, styleSameWeight, styleBoundary,
	styleLong, longPrefix + styleAwkward, styleLongWords,
	styleCutOff, styleBadBit, styleUnknownSymbol, styleNearMiss,
	longPrefix + styleCutOff, longPrefix + styleBadBit, longPrefix + styleNearMiss,
	styleEveryBadBit, styleLineEnds, styleUnusual, styleEveryUnusual, styleUnusualBit,
}

// hasUnknownSymbol reports whether each message of this style holds a symbol that has no code.
func (s style) hasUnknownSymbol() bool { return s == styleUnknownSymbol || s == styleNearMiss }

// suits reports whether inputs of this style make sense for the function named fn.
// A style that causes an error suits only the functions that can return that error.
func (s style) suits(fn string) bool {
	switch s {
	case styleCutOff:
		return slices.Contains([]string{fnDecodeOne, fnDecode, fnDecodeText, fnBitDecode}, fn)
	case styleBadBit, styleEveryBadBit, styleUnusualBit:
		return slices.Contains([]string{fnDecodeOne, fnDecode, fnDecodeText, fnToNumber}, fn)
	case styleUnknownSymbol, styleNearMiss:
		lookUps := []string{fnEncodeSymbol, fnEncode, fnHuffmanBits, fnComparisons, fnEncodeText, fnBitEncode}
		return slices.Contains(lookUps, fn)
	default:
		return true
	}
}

// generators returns a generator for each of generatorNames.
func generators() []kit.Generator {
	return mapSlice(generatorNames, func(name style) kit.Generator {
		return kit.Generator{
			Name: string(name),
			Make: func(fn string, size int, r kit.Rand) (kit.Example, bool) { return generate(name, fn, size, r) },
		}
	})
}

// generate returns an example of the given size for the function fn, from the named generator.
// It reports false if that generator has no examples for fn.
func generate(name style, fn string, size int, r kit.Rand) (kit.Example, bool) {
	b := newInputBuilder(name, size, r)
	if !b.style.suits(fn) {
		return kit.Example{}, false
	}
	b.wordsOnly = worksOnText(fn)
	example := b.example(fn)
	if b.style.hasUnknownSymbol() {
		example.Error = errNameUnknownSymbol
	}
	if example.Error != "" {
		example.Want = nil
	}
	return example, example.Args != nil
}

// worksOnText reports whether the function fn belongs to an exercise whose symbols come from a text.
func worksOnText(fn string) bool {
	exercise, _, _ := strings.Cut(fn, ".")
	return slices.Contains([]string{"wordfreq", "textcodec", "surfinbird", "bitpack"}, exercise)
}
