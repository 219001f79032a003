package huffman

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// A scene draws the parts of an input in one generator's style.
type scene struct {
	style string
	size  int
	r     kit.Rand
	// inText means that symbols must survive being written in a text.
	inText bool
}

var awkwardSymbols = []string{
	"", "a", "A", "ab", "\n", "internal", "leaf", "a,", "é", "e\u0301", "É", "aa", "a b", " ",
	"0", "1", "01", "*", "nil", "a.", "it's", "-", "日本", `\n`, `"`, "a|b", "%s",
}

func (s scene) symbols(n int) []string {
	var pool []string
	if s.style == "awkward" {
		pool = slices.DeleteFunc(slices.Clone(awkwardSymbols), func(symbol string) bool {
			return s.inText && !slices.Equal(words(symbol), []string{symbol})
		})
	}
	for i := 0; len(pool) < n; i++ {
		if i < 26 && s.style != "awkward" {
			pool = append(pool, string(rune('a'+i)))
		} else {
			pool = append(pool, "s"+strconv.Itoa(i))
		}
	}
	return s.shuffled(pool, n)
}

// shuffled returns n of items, in their own order when every choice is 0.
func (s scene) shuffled(items []string, n int) []string {
	for i := range min(n, len(items)-1) {
		j := i + s.r(len(items)-i)
		items[i], items[j] = items[j], items[i]
	}
	return items[:n]
}

// pairs draws n symbols and their weights.
func (s scene) pairs(n int) []pair {
	weights := make([]int64, n)
	for i := range weights {
		switch s.style {
		case "ties":
			weights[i] = 1 + int64(s.r(3))
		case "skewed", "deep":
			weights[i] = 1<<s.r(min(2*n, 40)) + int64(s.r(2))
		case "large-weights":
			weights[i] = min(1<<54, math.MaxInt64/int64(4*n))<<s.r(2) + int64(s.r(2))<<32 + int64(s.r(8))
		default:
			weights[i] = 1 + int64(s.r(1000))
		}
	}
	pairs := make([]pair, n)
	for i, symbol := range s.symbols(n) {
		pairs[i] = pair{symbol, weights[i]}
	}
	return pairs
}

// counts is like pairs, with weights small enough to write each symbol that often.
func (s scene) counts(n int) []pair {
	pairs := make([]pair, n)
	for i := range pairs {
		switch {
		case s.style == "large-weights" && i == 0:
			pairs[i].Weight = 256 + int64(s.r(40))
		case s.style == "skewed" || s.style == "deep":
			pairs[i].Weight = 1 << s.r(5)
		case s.style == "ties":
			pairs[i].Weight = 1 + int64(s.r(3))
		default:
			pairs[i].Weight = 1 + int64(s.r(6))
		}
	}
	for i, symbol := range s.symbols(n) {
		pairs[i].Symbol = symbol
	}
	return pairs
}

// recite returns each symbol as often as its weight says.
func (s scene) recite(counts []pair) []string {
	var message []string
	for _, p := range counts {
		message = append(message, slices.Repeat([]string{p.Symbol}, int(p.Weight))...)
	}
	return s.shuffled(message, len(message))
}

// tree draws a tree of any shape, optimal or not, with at least so many leaves.
func (s scene) tree(least int) *tree { return s.over(s.pairs(max(s.size, least))) }

func (s scene) over(pairs []pair) *tree {
	n := len(pairs)
	if n == 1 {
		return forestOf(pairs)[0]
	}
	var cut int
	switch s.style {
	case "deep":
		cut = []int{1, n - 1}[s.r(2)]
	case "skewed":
		cut = []int{1, n - 1, min(2, n-1), max(1, n-2)}[s.r(4)]
	default:
		cut = 1 + s.r(n-1)
	}
	return branch(s.over(pairs[:cut]), s.over(pairs[cut:]))
}

// forest draws leaves and small trees, lightest first.
func (s scene) forest() []*tree {
	var forest []*tree
	for pairs := s.pairs(s.size); len(pairs) > 0; {
		n := min(len(pairs), max(1, s.r(4)))
		forest, pairs = append(forest, s.over(pairs[:n])), pairs[n:]
	}
	slices.SortStableFunc(forest, func(a, b *tree) int { return cmp.Compare(a.Weight, b.Weight) })
	return forest
}

func deepest(codes []code) code {
	return slices.MaxFunc(codes, func(a, b code) int { return len(a.Bits) - len(b.Bits) })
}

// message draws up to most symbols. On a deep tree, the deepest comes first.
func (s scene) message(codes []code, most int) []string {
	message := make([]string, 1+s.r(min(most, 2*len(codes)+1)))
	for i := range message {
		message[i] = codes[s.r(len(codes))].Symbol
	}
	if s.style == "deep" {
		message[0] = deepest(codes).Symbol
	}
	if s.style == "unknown-symbol" {
		at := s.r(len(message))
		near := message[at]
		message[at] = []string{"stranger", strings.ToUpper(near), near + near, near + ","}[s.r(4)]
	}
	return message
}

// text writes a message, untidily if the style is awkward.
func (s scene) text(message []string) string {
	if s.style != "awkward" {
		return joined(message)
	}
	var text strings.Builder
	for _, symbol := range message {
		if symbol == "\n" {
			symbol = []string{"\n", "\r\n", "\r"}[s.r(3)]
		}
		text.WriteString(symbol + []string{" ", "  ", "\t"}[s.r(3)])
	}
	return text.String()
}

// spoil breaks right bits as the style says, and names the error that follows.
// The first keep of them stay whole if they are to be cut off.
func (s scene) spoil(bits string, codes []code, keep int) (spoilt, failure string) {
	switch s.style {
	case "cut-off":
		long := deepest(codes).Bits
		return bits[:keep] + long[:1+s.r(len(long)-1)], "ErrTruncated"
	case "bad-bit":
		at := s.r(len(bits))
		return bits[:at] + []string{"2", "x", " ", "/", "_", "é", "İ"}[s.r(7)] + bits[at+1:], "ErrBadBit"
	}
	return bits, ""
}
