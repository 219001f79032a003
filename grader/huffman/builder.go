package huffman

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// An inputBuilder makes the random parts of one input, such as symbols, weights, trees and messages.
type inputBuilder struct {
	style       style
	intN        kit.Rand // the source of every random choice
	symbolCount int      // the number of different symbols

	// Some styles fix the following values. Each is zero in the other styles.
	messageLength int    // in symbols
	wordLength    int    // roughly, in bytes
	badBit        string // the character that is put among the bits
	character     rune   // the unusual character that the symbols hold

	// wordsOnly means that each symbol must be a word or a line break, so that it can be part of a text.
	wordsOnly bool
}

// boundaryValues are the numbers around the limits of 8-bit and 16-bit integers.
var boundaryValues = []int{255, 256, 257, 65_535, 65_536, 65_537}

// boundaryLengths are the lengths around the sizes of a byte, a machine word and a small buffer.
var boundaryLengths = []int{7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 128, 255, 256, 257}

// sameWeightTotal is the total weight of every input of styleSameWeight.
const sameWeightTotal = 24

// newInputBuilder returns a builder for the named generator. Usually size is the number of different
// symbols. For some generators, size selects a length or a character, and there are few symbols.
func newInputBuilder(name style, size int, r kit.Rand) inputBuilder {
	b := inputBuilder{style: name, intN: r, symbolCount: size}
	switch {
	case name == styleSameWeight:
		b.symbolCount = min(4+size/16, sameWeightTotal/2)
	case name == styleBoundary:
		b.symbolCount = 3
		b.messageLength = 16*size + 1
		if size <= len(boundaryLengths) {
			b.messageLength = boundaryLengths[size-1]
		}
	case name == styleEveryBadBit:
		// As size grows, each ASCII character comes twice: with a tree of one leaf, and with a branch.
		// The two valid bits are replaced by bytes outside ASCII.
		b.symbolCount = 1 + size%2
		b.badBit = strings.NewReplacer("0", "\x80", "1", "\xb1").Replace(string(rune(size / 2 % 128)))
	case name == styleUnusualBit:
		// As size grows, each character comes twice: with a tree of one leaf, and with a tree of four.
		b.symbolCount = []int{4, 1}[size%2]
		b.badBit = string(unusualCharacter((size - 1) / 2))
	case name == styleEveryUnusual:
		b.character = unusualCharacter(size - 1)
		b.symbolCount = len(symbolsAround(b.character))
	case name == styleLongWords:
		b.symbolCount = 3
		b.wordLength = 20 * size
	case name == styleLong || strings.HasPrefix(string(name), longPrefix):
		b.style = style(strings.TrimPrefix(string(name), longPrefix))
		b.symbolCount = 3
		b.messageLength = 100 * size
	}
	if b.messageLength > 0 {
		// A long message takes too many choices for the grader to shrink, so one choice seeds all the others.
		source := rand.NewPCG(uint64(r(1000)), 0)
		b.intN = func(n int) int { return int(source.Uint64() % uint64(n)) }
	}
	return b
}

// pick returns one of the options at random. The first option should be the simplest.
func pick[T any](intN kit.Rand, options ...T) T { return options[intN(len(options))] }

// shuffle moves n random items to the front of items, and returns those n.
// If every random choice is 0, the order does not change.
func (b inputBuilder) shuffle(items []string, n int) []string {
	for i := range min(n, len(items)-1) {
		j := i + b.intN(len(items)-i)
		items[i], items[j] = items[j], items[i]
	}
	return items[:n]
}

// awkwardSymbols are symbols that a student's code may wrongly treat as special, or as equal to each other.
var awkwardSymbols = []string{
	"", "a", "A", "ab", "\n", "internal", "leaf", "a,", "é", "e\u0301", "É", "aa", "a b", " ",
	"0", "1", "01", "*", "nil", "a.", "it's", "-", "日本", `\n`, `"`, "a|b", "%s",
	"e", "a ", "\r", "\t", "\x00", "\xff", "\xfe", "\ufffd", "\ufeff", "a\u200bb", "à", "Å", "š",
}

// lookAlikeSymbols differ from each other only a little: in case, accents, spaces, length or alphabet.
var lookAlikeSymbols = []string{
	"dóo", "Dóo", "DÓO", "dó", "doo", "do\u0301o", "dóo,", "dóodóo", "óod", "dóo ", " dóo", "d\u03cc\u043e",
}

// nearMissSymbols have several letters, capitals and accents, so that a small change makes an unknown symbol.
var nearMissSymbols = []string{"doo", "ron", "café", "Wah", "sha,", "naïve", "YIP", "boom"}

// specialSymbols returns a new slice of the symbols that are particular to the style, or nil if there are none.
func (b inputBuilder) specialSymbols() []string {
	switch b.style {
	case styleAwkward:
		if b.messageLength > 0 {
			return []string{"\n", "é日", "a"}
		}
		return b.allowedSymbols(awkwardSymbols)
	case styleLookAlike:
		return b.allowedSymbols(lookAlikeSymbols)
	case styleUnusual:
		return b.allowedSymbols(unusualSymbols())
	case styleEveryUnusual:
		return b.allowedSymbols(symbolsAround(b.character))
	case styleLongWords:
		stem := strings.Repeat("oé", b.wordLength/3)
		return []string{stem + "h", "\n", stem + "f"}
	case styleNearMiss:
		return slices.Clone(nearMissSymbols)
	case styleLong:
		return []string{"drip", "plink", "splash"} // 20,000 of these make a line of over 100 KiB
	default:
		return nil
	}
}

// allowedSymbols returns a copy of symbols. If wordsOnly is set, the copy has only words and line breaks.
func (b inputBuilder) allowedSymbols(symbols []string) []string {
	return slices.DeleteFunc(slices.Clone(symbols), func(symbol string) bool {
		return b.wordsOnly && !slices.Equal(splitWords(symbol), []string{symbol})
	})
}

// symbols returns n different symbols, usually in a random order. They are the style's special
// symbols, or else the letters a to z. If there are too few, names such as s26 are added.
func (b inputBuilder) symbols(n int) []string {
	pool := b.specialSymbols()
	useLetters := pool == nil
	for i := 0; len(pool) < n; i++ {
		if useLetters && i < 26 {
			pool = append(pool, string(rune('a'+i)))
		} else {
			pool = append(pool, "s"+strconv.Itoa(i))
		}
	}
	// Most inputs of styleSameWeight also have the same symbols in the same order.
	isAlwaysOrdered := b.style == styleLongWords || b.style == styleEveryUnusual
	if isAlwaysOrdered || (b.style == styleSameWeight && b.intN(3) < 2) {
		return pool
	}
	return b.shuffle(pool, n)
}

// withSymbols returns a pair for each weight, in order, with a different symbol in each pair.
func (b inputBuilder) withSymbols(weights []int64) []pair {
	pairs := make([]pair, len(weights))
	for i, symbol := range b.symbols(len(weights)) {
		pairs[i] = pair{symbol, weights[i]}
	}
	return pairs
}

// pairs returns n pairs with different symbols. The sum of their weights fits an int64.
func (b inputBuilder) pairs(n int) []pair {
	weights := make([]int64, n)
	for i := range weights {
		weights[i] = b.weight(i, n)
	}
	switch {
	case b.style == styleSameWeight:
		weights = b.partition(sameWeightTotal, n)
	case b.style == styleLargeWeights && b.intN(3) == 2:
		weights[b.intN(n)] = math.MaxInt64/2 + 1 // twice this weight overflows
	}
	return b.withSymbols(weights)
}

// weight returns a random weight for the pair at index i of n pairs.
func (b inputBuilder) weight(i, n int) int64 {
	switch b.style {
	case styleTies:
		return 1 + int64(b.intN(3))
	case styleSkewed, styleDeep:
		power := int64(1) << b.intN(min(2*n, 40))
		return power + int64(b.intN(2))
	case styleLargeWeights:
		// The weights are huge, and may differ only in bit 32 or in the lowest bits.
		base := min(1<<54, math.MaxInt64/int64(8*n)) << b.intN(2)
		bit32 := int64(b.intN(2)) << 32
		return base + bit32 + int64(b.intN(8))
	case styleEqual:
		return 1
	case styleClose:
		return int64(n + b.intN(n))
	case styleSorted:
		return int64(3*i + 1 + b.intN(3))
	case styleBoundary:
		return int64(pick(b.intN, boundaryValues...))
	default:
		return 1 + int64(b.intN(1000))
	}
}

// partition returns n random positive numbers that add up to total, which must be at least n.
func (b inputBuilder) partition(total, n int) []int64 {
	parts := slices.Repeat([]int64{1}, n)
	remaining := total - n
	if b.intN(2) == 0 {
		parts[0] += int64(remaining)
		return parts
	}
	for remaining > 0 {
		amount := 1 + b.intN(remaining)
		parts[b.intN(n)] += int64(amount)
		remaining -= amount
	}
	return parts
}

// counts returns n pairs with different symbols. The weights are small enough
// for a message to use each symbol as often as its weight says.
func (b inputBuilder) counts(n int) []pair {
	if b.style == styleSameWeight {
		return b.pairs(n)
	}
	weights := make([]int64, n)
	for i := range weights {
		weights[i] = int64(b.count(i, n))
	}
	return b.withSymbols(weights)
}

// count returns how often the symbol at index i of n symbols is to occur in a message.
// The number depends on b's style, and is random in most styles.
func (b inputBuilder) count(i, n int) int {
	switch {
	case b.style == styleBoundary && i == 0:
		return b.messageLength
	case b.style == styleClose:
		return 5 + b.intN(5)
	case b.style == styleLongWords, b.style == styleEqual:
		return 1
	case b.messageLength > 0 && b.style != styleBoundary:
		return (b.messageLength + i) / n // the n counts add up to messageLength
	case b.style == styleLargeWeights && i == 0:
		return 256 + b.intN(40) // too large for a byte
	case b.style == styleSkewed, b.style == styleDeep:
		return 1 << b.intN(5)
	case b.style == styleTies, b.style == styleUnusual:
		return 1 + b.intN(3)
	default:
		return 1 + b.intN(6)
	}
}
