package huffman

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// A scene draws the parts of an input in one generator's style.
type scene struct {
	style      string
	size       int    // how many symbols there are
	length     int    // of a message, if the style fixes it
	wordLength int    // of a symbol, likewise
	badBit     string // likewise
	r          kit.Rand
	// inText means that symbols must survive being written in a text.
	inText bool
}

// boundaries are on both sides of what 8 and 16 bits hold.
var boundaries = []int{255, 256, 257, 65_535, 65_536, 65_537}

// edges are the lengths on both sides of what a byte, a word or a buffer holds.
var edges = []int{7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 128, 255, 256, 257}

// sameWeight is what every input of that style weighs.
const sameWeight = 24

func newScene(style string, size int, r kit.Rand) scene {
	s := scene{style: style, size: size, r: r}
	switch other, long := strings.CutPrefix(style, "long-"); {
	case style == "same-weight":
		s.size = min(4+size/16, sameWeight/2)
	case style == "boundary" && size <= len(edges):
		s.size, s.length = 3, edges[size-1]
	case style == "boundary":
		s.size, s.length = 3, 16*size+1
	case style == "every-bad-bit":
		// Each character of ASCII comes twice: for a lone leaf, and for a branch.
		s.size, s.badBit = 1+size%2, strings.NewReplacer("0", "\x80", "1", "\xb1").Replace(string(rune(size/2%128)))
	case style == "long-words":
		s.size, s.wordLength = 3, 20*size
	case style == "long", long:
		s.style, s.size, s.length = other, 3, 100*size
	}
	if s.length > 0 {
		// One choice stands for them all, which are too many to shrink.
		source := rand.NewPCG(uint64(r(1000)), 0)
		s.r = func(n int) int { return int(source.Uint64() % uint64(n)) }
	}
	return s
}

func (s scene) misses() bool { return s.style == "unknown-symbol" || s.style == "near-miss" }

var (
	awkwardSymbols = []string{
		"", "a", "A", "ab", "\n", "internal", "leaf", "a,", "é", "e\u0301", "É", "aa", "a b", " ",
		"0", "1", "01", "*", "nil", "a.", "it's", "-", "日本", `\n`, `"`, "a|b", "%s",
		"e", "a ", "\r", "\t", "\x00", "\xff", "\xfe", "\ufffd", "\ufeff", "a\u200bb", "à", "Å", "š",
	}
	// wordSymbols have parts, capitals and accents for a near miss to get wrong.
	wordSymbols = []string{"doo", "ron", "café", "Wah", "sha,", "naïve", "YIP", "boom"}
	lookAlikes  = []string{"dóo", "Dóo", "DÓO", "dó", "doo", "do\u0301o", "dóo,", "dóodóo", "óod", "dóo ", " dóo", "d\u03cc\u043e"}
	spaces      = []string{" ", "  ", "\t", " ", "\u2003", "\u00a0", "\f", "\v", "\u0085", "\u2028", "\u3000"}
)

func (s scene) symbols(n int) []string {
	var pool []string
	switch s.style {
	case "awkward", "look-alike":
		pool = slices.Clone(map[string][]string{"awkward": awkwardSymbols, "look-alike": lookAlikes}[s.style])
		pool = slices.DeleteFunc(pool, func(symbol string) bool {
			return s.inText && !slices.Equal(words(symbol), []string{symbol})
		})
		if s.length > 0 {
			pool = []string{"\n", "é日", "a"}
		}
	case "long-words":
		pool = []string{strings.Repeat("oé", s.wordLength/3) + "h", "\n", strings.Repeat("oé", s.wordLength/3) + "f"}
	case "near-miss":
		pool = slices.Clone(wordSymbols)
	case "long":
		pool = []string{"drip", "plink", "splash"} // so that 20,000 make a line of over 100 KiB
	}
	for i, plain := 0, pool == nil; len(pool) < n; i++ {
		if i < 26 && plain {
			pool = append(pool, string(rune('a'+i)))
		} else {
			pool = append(pool, "s"+strconv.Itoa(i))
		}
	}
	if s.style == "same-weight" && s.r(3) < 2 || s.wordLength > 0 {
		return pool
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
			weights[i] = min(1<<54, math.MaxInt64/int64(8*n))<<s.r(2) + int64(s.r(2))<<32 + int64(s.r(8))
		case "equal":
			weights[i] = 1
		case "close":
			weights[i] = int64(n + s.r(n))
		case "sorted":
			weights[i] = int64(3*i + 1 + s.r(3))
		case "boundary":
			weights[i] = int64(boundaries[s.r(len(boundaries))])
		default:
			weights[i] = 1 + int64(s.r(1000))
		}
	}
	if s.style == "same-weight" {
		weights = s.shares(sameWeight, n)
	} else if s.style == "large-weights" && s.r(3) == 2 {
		weights[s.r(n)] = math.MaxInt64/2 + 1 // any multiple of it overflows
	}
	pairs := make([]pair, n)
	for i, symbol := range s.symbols(n) {
		pairs[i] = pair{symbol, weights[i]}
	}
	return pairs
}

// shares splits total into n positive parts.
func (s scene) shares(total, n int) []int64 {
	parts := slices.Repeat([]int64{1}, n)
	if s.r(2) == 0 {
		parts[0] += int64(total - n)
		return parts
	}
	for left := total - n; left > 0; {
		part := 1 + s.r(left)
		parts[s.r(n)] += int64(part)
		left -= part
	}
	return parts
}

// counts is like pairs, with weights small enough to write each symbol that often.
func (s scene) counts(n int) []pair {
	if s.style == "same-weight" {
		return s.pairs(n)
	}
	pairs := make([]pair, n)
	for i := range pairs {
		switch {
		case s.style == "boundary" && i == 0:
			pairs[i].Weight = int64(s.length)
		case s.style == "close":
			pairs[i].Weight = 5 + int64(s.r(5))
		case s.style == "long-words", s.style == "equal":
			pairs[i].Weight = 1
		case s.length > 0 && s.style != "boundary":
			pairs[i].Weight = int64(s.length+i) / int64(n)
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
	if s.wordLength > 0 {
		return message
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
		// The deepest trees lean to the left, where their symbols are quickest to list.
		cut = []int{1, n - 1}[min(1, s.r(2+14*min(1, s.size/128)))]
	case "skewed":
		cut = []int{1, n - 1, min(2, n-1), max(1, n-2)}[s.r(4)]
	default:
		cut = 1 + s.r(n-1)
	}
	return branch(s.over(pairs[:cut]), s.over(pairs[cut:]))
}

// broom draws a bush at the left end of a chain, and returns the bush's last symbol
// too, which takes more than so many comparisons to find. A short chain is quickest to search.
func (s scene) broom(comparisons int) (*tree, string) {
	chain := int(math.Sqrt(float64(comparisons) / 60))
	n := comparisons/(chain+1) + 1
	pairs := s.pairs(n + chain)
	t := s.over(pairs[:n])
	for _, leaf := range forestOf(pairs[n:]) {
		t = branch(t, leaf)
	}
	return t, pairs[n-1].Symbol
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
	length := 1 + s.r(min(most, 2*len(codes)+1))
	if s.length > 0 && most > 1 {
		length = s.length
	} else if s.wordLength > 0 {
		length = min(most, 3)
	}
	message := make([]string, length)
	for i := range message {
		message[i] = codes[s.r(len(codes))].Symbol
		if s.wordLength > 0 {
			message[i] = codes[i].Symbol
		}
	}
	if s.style == "awkward" && len(codes) >= len(awkwardSymbols) && most > 1 {
		message = append(message, each(codes, func(c code) string { return c.Symbol })...)
	}
	if s.style == "same-weight" && s.r(2) == 0 {
		// The same message as on other trees.
		message = []string{"b", "c", "a", "d"}[:min(4, most)]
	}
	if s.style == "deep" {
		message[0] = deepest(codes).Symbol
	}
	if s.misses() {
		s.miss(message, each(codes, func(c code) string { return c.Symbol }))
	}
	return message
}

// fault draws the place of a fault. In the longest inputs it comes early, where
// all that follows could make it forgotten.
func (s scene) fault(length int) int {
	if s.length >= 5000 {
		return s.r(length / 100)
	}
	return s.r(length)
}

// miss changes one symbol of a message to one that is not known.
func (s scene) miss(message, known []string) {
	at := s.fault(len(message))
	near := message[at]
	others := []string{"stranger", strings.ToUpper(near), near + near, near + ","}
	if s.style == "near-miss" {
		letters := []rune(near)
		others = []string{
			string(letters[:len(letters)-1]), string(letters[1:]), near + "o", strings.ToUpper(near), strings.ToLower(near), near + "\u0301",
			strings.NewReplacer("é", "e", "ï", "i").Replace(near), strings.NewReplacer("é", "e\u0301", "ï", "i\u0308").Replace(near),
		}
		if !s.inText {
			pair := known[max(0, len(known)-2):]
			others = append(others, near+" ", " "+near, near+"\n", "", strings.Join(pair, " "), strings.Join(pair, ""), strings.Join(pair, ","))
		}
	}
	others = slices.DeleteFunc(others, func(other string) bool { return slices.Contains(known, other) })
	message[at] = others[s.r(len(others))]
}

// text writes a message, untidily if the style is awkward.
func (s scene) text(message []string) string {
	if s.wordLength > 0 {
		return strings.ReplaceAll(joined(message), "\n", "\r\n")
	}
	if s.style != "awkward" {
		return joined(message)
	}
	var text strings.Builder
	for _, symbol := range message {
		if symbol != "\n" {
			text.WriteString(symbol + spaces[s.r(len(spaces))])
		} else {
			// A lone CR needs the space, or an LF after it would make one break of two.
			text.WriteString([]string{"\n", "\r\n", "\r ", "\r\n", "\n\t"}[s.r(5)])
		}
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
	case "every-bad-bit":
		return s.badBit + bits, "ErrBadBit"
	case "bad-bit":
		at := s.fault(len(bits))
		return bits[:at] + []string{"2", "x", " ", "/", "_", "é", "İ", "\n", "-", "+", "3", "p"}[s.r(12)] + bits[at+1:], "ErrBadBit"
	}
	return bits, ""
}
