package huffman

import (
	"maps"
	"math/big"
	"slices"
	"strings"

	"example.com/huffgrade/grader/kit"
)

const (
	codesReversed  = "Codes reversed: each code is back to front. The first bit is the turn taken at the root."
	bitsSwapped    = "0 and 1 swapped: left is 0 and right is 1."
	lastDropped    = "Last symbol dropped: all is right until the very end."
	notKeptSorted  = "List not kept sorted: the merged tree must go back in at its place by weight, not at one end."
	lineBreaksLost = "Line breaks lost: each one is the symbol \"\\n\". support.Words and support.Text keep them."
	cutOffIgnored  = "Cut-off code ignored: bits that end inside the tree are an error."
	unknownSkipped = "Unknown symbol skipped: a symbol that has no code is an error."
	zerosLost      = "Leading zeros lost: only an extra 1 in front keeps them, whatever the bits start with."
	caseFolded     = "Letter case lost: words that differ in case are different symbols."
	stoppedEarly   = "Merging stopped early: the last two trees were never joined."
	wrongWeight    = "Branch weight is not the sum: a branch weighs what its two subtrees weigh together."
	heaviestFirst  = "Sorted the wrong way: the lightest must come first."
	sidesSwapped   = "Left and right swapped: the two subtrees are on each other's sides."
)

// evidence maps each mistake to whether making it, and no other, gives a trial's
// outcome. On an input that a mistake does not touch, that is a pass.
type evidence map[string]bool

func diagnose(t kit.Trial) []string {
	e := weigh(t)
	maps.DeleteFunc(e, func(_ string, fits bool) bool { return !fits })
	return slices.Sorted(maps.Keys(e))
}

func weigh(t kit.Trial) evidence {
	switch t.Func {
	case "encode.EncodeSymbol", "encode.Encode", "textcodec.Encode", "bitpack.BitEncode":
		return weighEncoding(t)
	case "decode.DecodeOne", "decode.Decode", "textcodec.Decode", "bitpack.BitDecode":
		return weighDecoding(t)
	case "wordfreq.WordFrequencies", "surfinbird.Run":
		return weighCounting(t)
	case "merge.SuccessiveMerge", "merge.GenerateHuffmanTree", "heaptree.BuildHuffman":
		return weighMerging(t)
	}
	if t.GotError != "" || t.WantError != "" {
		return map[string]evidence{"decode.ChooseBranch": {bitsSwapped: t.Passed}, "bitpack.ToNumber": {zerosLost: t.Passed}}[t.Func]
	}
	switch t.Func {
	case "encodings.Encodings":
		got, codes := kit.As[[]code](t.Got[0]), kit.As[*tree](t.Args[0]).codes()
		bySymbol := func(a, b code) int { return strings.Compare(a.Symbol, b.Symbol) }
		same := func(change func(string) string) bool {
			changed := recoded(codes, change)
			if slices.Equal(changed, codes) {
				return t.Passed
			}
			return slices.Equal(slices.SortedFunc(slices.Values(got), bySymbol), slices.SortedFunc(slices.Values(changed), bySymbol))
		}
		return evidence{codesReversed: same(reversed), bitsSwapped: same(swapped)}
	case "decode.ChooseBranch":
		given := kit.As[*tree](t.Args[0])
		return evidence{bitsSwapped: kit.As[*tree](t.Got[0]).shape() == []*tree{given.Right, given.Left}[kit.As[int](t.Args[1])].shape()}
	case "merge.MakeLeafSet":
		got := kit.As[[]*tree](t.Got[0])
		descending := slices.IsSorted(each(got, func(t *tree) int64 { return -t.Weight }))
		return evidence{heaviestFirst: descending && samePairs(pairsOf(got), kit.As[[]pair](t.Args[0]), "") == nil}
	case "bitpack.ToNumber":
		return evidence{zerosLost: lostZeros(kit.As[*big.Int](t.Got[0]), kit.As[string](t.Args[0]))}
	case "bitpack.FromNumber":
		got, want := kit.As[string](t.Got[0]), unpacked(t.Args[0])
		return evidence{zerosLost: got == strings.TrimLeft(want, "0") || got == "0" && !strings.Contains(want, "1")}
	case "leaf.MakeTree", "heaptree.CombinePairs":
		got := treeReturned(t)
		t.Got = t.Want
		want := treeReturned(t)
		return evidence{
			wrongWeight:  t.Passed || got.misweighed() != nil && got.shape() == want.shape() && slices.Equal(got.pairs(), want.pairs()),
			sidesSwapped: got.shape() == branch(want.Right, want.Left).shape() || got.shape() == want.mirrored().shape(),
		}
	}
	return nil
}

func lostZeros(got *big.Int, bits string) bool {
	bare, _ := new(big.Int).SetString("0"+bits, 2)
	return bits == "" || got != nil && bare.Cmp(got) == 0
}

func reversed(bits string) string {
	b := []byte(bits)
	slices.Reverse(b)
	return string(b)
}

func swapped(bits string) string { return strings.NewReplacer("0", "1", "1", "0").Replace(bits) }

// recoded spares the code of a lone leaf, which takes no turn.
func recoded(codes []code, change func(string) string) []code {
	if len(codes) == 1 {
		return codes
	}
	return each(codes, func(c code) code { return code{c.Symbol, change(c.Bits)} })
}

func withoutLast(symbols []string) []string { return symbols[:max(0, len(symbols)-1)] }

func weighEncoding(t kit.Trial) evidence {
	codes, message := encoding(t)
	known := map[string]bool{}
	for _, c := range codes {
		known[c.Symbol] = true
	}
	is := func(bits string) bool {
		if t.GotError == "" && t.Func == "bitpack.BitEncode" {
			return packed(bits).Cmp(kit.As[*big.Int](t.Got[0])) == 0
		}
		return t.GotError == "" && bits == kit.As[string](t.Got[0])
	}
	gives := func(codes []code, message []string) bool {
		if slices.ContainsFunc(message, func(symbol string) bool { return !known[symbol] }) {
			return t.GotError == "ErrUnknownSymbol"
		}
		return is(spell(codes, message))
	}
	e := evidence{
		codesReversed: gives(recoded(codes, reversed), message), bitsSwapped: gives(recoded(codes, swapped), message),
		unknownSkipped: is(spell(codes, message)),
	}
	if t.Func != "encode.EncodeSymbol" {
		e[lastDropped], e[lineBreaksLost] = gives(codes, withoutLast(message)), gives(codes, withoutBreaks(message))
	}
	if t.Func == "bitpack.BitEncode" {
		e[zerosLost] = t.WantError != "" && t.Passed || t.WantError+t.GotError == "" && lostZeros(kit.As[*big.Int](t.Got[0]), spell(codes, message))
	}
	return e
}

// readBack matches so many codes from the front of bits, or all if most is negative.
func readBack(codes []code, bits string, most int) (symbols []string, rest, failure string) {
	for ; most != 0 && (bits != "" || most > 0); most-- {
		i := slices.IndexFunc(codes, func(c code) bool { return strings.HasPrefix(bits, c.Bits) })
		switch {
		case i >= 0:
			symbols, bits = append(symbols, codes[i].Symbol), bits[len(codes[i].Bits):]
		case slices.ContainsFunc(codes, func(c code) bool { return strings.HasPrefix(c.Bits, bits) }):
			return symbols, bits, "ErrTruncated"
		default:
			return symbols, bits, "ErrBadBit"
		}
	}
	return symbols, bits, ""
}

func weighDecoding(t kit.Trial) evidence {
	codes, most := kit.As[*tree](t.Args[0]).codes(), -1
	var bits string
	if t.Func == "bitpack.BitDecode" {
		bits = unpacked(t.Args[1])
	} else {
		bits = kit.As[string](t.Args[1])
	}
	if t.Func == "decode.DecodeOne" {
		most = 1
	}
	is := func(symbols []string, rest, failure string) bool {
		switch {
		case failure != "" || t.GotError != "":
			return failure == t.GotError
		case most == 1:
			return len(symbols) == 0 || kit.As[string](t.Got[0]) == symbols[0] && kit.As[string](t.Got[1]) == rest
		case t.Func == "decode.Decode":
			return slices.Equal(kit.As[[]string](t.Got[0]), symbols)
		}
		return kit.As[string](t.Got[0]) == joined(symbols)
	}
	symbols, rest, failure := readBack(codes, bits, most)
	e := evidence{bitsSwapped: is(readBack(recoded(codes, swapped), bits, most)), cutOffIgnored: t.Passed}
	// No bits at all are often checked apart.
	if failure == "ErrTruncated" {
		e[cutOffIgnored] = is(symbols, rest, "") || bits == "" && t.Passed
	}
	if most != 1 {
		e[lineBreaksLost] = is(withoutBreaks(symbols), rest, failure)
		e[lastDropped] = is(withoutLast(symbols), rest, failure) || len(codes) == 1 && t.Passed
	}
	return e
}

func weighCounting(t kit.Trial) evidence {
	message := words(kit.As[string](t.Args[0]))
	gives := func(changed []string) bool {
		counts := func(got []pair, symbols []string) bool { return samePairs(got, tally(symbols), "") == nil }
		switch {
		case slices.Equal(changed, message):
			return t.Passed
		case t.GotError != "":
			return t.GotError == "ErrEmpty" && len(changed) == 0
		case t.Func == "wordfreq.WordFrequencies":
			return counts(kit.As[[]pair](t.Got[0]), changed)
		}
		got := kit.As[result](t.Got[0])
		return got.Decoded == joined(changed) && (counts(got.Frequencies, changed) || counts(got.Frequencies, message))
	}
	return evidence{
		lineBreaksLost: gives(withoutBreaks(message)),
		lastDropped:    gives(withoutLast(message)),
		caseFolded:     gives(each(message, strings.ToLower)) || gives(each(message, strings.ToUpper)),
	}
}

func weighMerging(t kit.Trial) evidence {
	forest, listed := forestGiven(t), strings.HasPrefix(t.Func, "merge.")
	if len(forest) < 2 || t.GotError != "" {
		return evidence{stoppedEarly: t.Passed, notKeptSorted: t.Passed && listed}
	}
	got, all := treeReturned(t), pairsOf(forest)
	if have := got.pairs(); len(have) < len(all) {
		// The heavier of the last two is the last that was made or given.
		weights := append(branchWeights(forest, inOrder), each(forest, func(t *tree) int64 { return t.Weight })...)
		slices.Sort(weights)
		heavier := weights[len(weights)-2]
		given := !slices.ContainsFunc(have, func(p pair) bool { return !slices.Contains(all, p) })
		return evidence{stoppedEarly: given && (got.Weight == heavier || got.Weight == totalWeight(all)-heavier)}
	}
	made := func(where func([]int64, int64) int) bool {
		return slices.Equal(got.branchWeights(), branchWeights(forest, where))
	}
	front, back := func([]int64, int64) int { return 0 }, func(rest []int64, _ int64) int { return len(rest) }
	return evidence{notKeptSorted: listed && samePairs(got.pairs(), all, "") == nil && (made(front) || made(back))}
}
