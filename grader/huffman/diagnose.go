package huffman

import (
	"math/big"
	"slices"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// A diagnosis is given only when making that very mistake reproduces the answer,
// and no other known mistake does.
const (
	codesReversed  = "Codes reversed: each code is back to front. The first bit is the turn taken at the root."
	bitsSwapped    = "0 and 1 swapped: left is 0 and right is 1."
	lastDropped    = "Last symbol dropped: all is right until the very end."
	notKeptSorted  = "List not kept sorted: the merged tree must go back in at its place by weight, not at one end."
	lineBreaksLost = "Line breaks lost: each one is the symbol \"\\n\". support.Words and support.Text keep them."
	cutOffIgnored  = "Cut-off code ignored: bits that end inside the tree are an error."
	unknownSkipped = "Unknown symbol skipped: a symbol that has no code is an error."
	zerosLost      = "Leading zeros lost: only the extra 1 in front keeps them."
	caseFolded     = "Letter case lost: words that differ in case are different symbols."
	stoppedEarly   = "Merging stopped early: some leaves never joined the tree."
	wrongWeight    = "Branch weight is not the sum: a branch weighs what its two subtrees weigh together."
	heaviestFirst  = "Sorted the wrong way: the lightest must come first."
	sidesSwapped   = "Left and right swapped: the two subtrees are on each other's sides."
)

// evidence maps each mistake to whether it reproduces the answer.
type evidence map[string]bool

func (e evidence) verdict() (diagnosis string) {
	for mistake, fits := range e {
		if fits && diagnosis != "" {
			return ""
		} else if fits {
			diagnosis = mistake
		}
	}
	return diagnosis
}

func explain(t kit.Trial) kit.Explanation {
	if t.GotError != "" {
		return kit.Explanation{}
	}
	if t.Func == "hax.Hax" {
		return kit.Explanation{Pictures: haxPictures(t)}
	}
	e := kit.Explanation{Diagnosis: diagnose(t).verdict()}
	if got := treeReturned(t); got != nil && !got.isLeaf() {
		e.Pictures = []kit.Picture{{Caption: "your tree", Text: got.text(12), SVG: got.svg(40)}}
	}
	return e
}

func treeReturned(t kit.Trial) *tree {
	switch t.Func {
	case "leaf.MakeTree", "merge.SuccessiveMerge", "merge.GenerateHuffmanTree", "heaptree.BuildHuffman":
		return kit.As[*tree](t.Got[0])
	case "heaptree.CombinePairs":
		return kit.As[weighted](t.Got[0]).Tree
	case "surfinbird.Run":
		return kit.As[result](t.Got[0]).Tree
	}
	return nil
}

func diagnose(t kit.Trial) evidence {
	switch t.Func {
	case "encode.EncodeSymbol", "encode.Encode", "textcodec.Encode":
		return diagnoseBits(t, kit.As[string](t.Got[0]))
	case "bitpack.BitEncode":
		if t.WantError == "" && lostZeros(kit.As[*big.Int](t.Got[0]), unpacked(t.Want[0])) {
			return evidence{zerosLost: true}
		}
		return diagnoseBits(t, unpacked(t.Got[0]))
	case "decode.DecodeOne", "decode.Decode", "textcodec.Decode", "bitpack.BitDecode":
		return diagnoseDecoding(t)
	case "wordfreq.WordFrequencies":
		return diagnoseCounts(kit.As[[]pair](t.Got[0]), kit.As[string](t.Args[0]))
	}
	if t.WantError != "" {
		return nil
	}
	switch t.Func {
	case "encodings.Encodings":
		got, want := kit.As[[]code](t.Got[0]), kit.As[[]code](t.Want[0])
		bySymbol := func(a, b code) int { return strings.Compare(a.Symbol, b.Symbol) }
		same := func(codes []code) bool {
			return !slices.Equal(codes, want) && slices.Equal(slices.SortedFunc(slices.Values(got), bySymbol), slices.SortedFunc(slices.Values(codes), bySymbol))
		}
		return evidence{codesReversed: same(recoded(want, reversed)), bitsSwapped: same(recoded(want, swapped))}
	case "decode.ChooseBranch":
		given := kit.As[*tree](t.Args[0])
		return evidence{bitsSwapped: kit.As[*tree](t.Got[0]).shape() == []*tree{given.Right, given.Left}[kit.As[int](t.Args[1])].shape()}
	case "merge.MakeLeafSet":
		weights := each(kit.As[[]*tree](t.Got[0]), func(t *tree) int64 { return -t.Weight })
		return evidence{heaviestFirst: len(weights) > 2 && len(weights) == len(kit.As[[]pair](t.Args[0])) && slices.IsSorted(weights) && weights[0] != weights[len(weights)-1]}
	case "bitpack.ToNumber":
		return evidence{zerosLost: lostZeros(kit.As[*big.Int](t.Got[0]), kit.As[string](t.Args[0]))}
	case "bitpack.FromNumber":
		got, want := kit.As[string](t.Got[0]), kit.As[string](t.Want[0])
		return evidence{zerosLost: got != "" && got == strings.TrimLeft(want, "0")}
	case "surfinbird.Run":
		got, text := kit.As[result](t.Got[0]), kit.As[string](t.Args[0])
		if samePairs(got.Frequencies, tally(words(text)), "") != nil {
			return diagnoseCounts(got.Frequencies, text)
		}
		return diagnoseMessage(words(got.Decoded), words(text))
	}
	return diagnoseTree(t)
}

func lostZeros(got *big.Int, bits string) bool {
	bare, ok := new(big.Int).SetString(bits, 2)
	return ok && got != nil && bits[0] == '0' && bare.Cmp(got) == 0
}

func reversed(bits string) string {
	b := []byte(bits)
	slices.Reverse(b)
	return string(b)
}

func swapped(bits string) string { return strings.NewReplacer("0", "1", "1", "0").Replace(bits) }

func recoded(codes []code, change func(string) string) []code {
	return each(codes, func(c code) code { return code{c.Symbol, change(c.Bits)} })
}

func diagnoseBits(t kit.Trial, got string) evidence {
	codes, message := encoding(t)
	if t.WantError != "" {
		known := func(symbols []string) bool {
			return len(symbols) > 0 && !slices.ContainsFunc(symbols, func(s string) bool { return spell(codes, []string{s}) == "" })
		}
		// Other mistakes could have lost the unknown symbol before it was looked up.
		return evidence{unknownSkipped: got == spell(codes, message) && !known(message[:len(message)-1]) && !known(withoutBreaks(message))}
	}
	if len(codes) < 2 || got == spell(codes, message) {
		return nil
	}
	telling := len(got) > 2 // fewer bits fit by chance
	return evidence{
		codesReversed:  telling && got == spell(recoded(codes, reversed), message),
		bitsSwapped:    telling && got == spell(recoded(codes, swapped), message),
		lastDropped:    len(message) > 1 && got == spell(codes, message[:len(message)-1]),
		lineBreaksLost: got != "" && got == spell(codes, withoutBreaks(message)),
	}
}

func diagnoseDecoding(t kit.Trial) evidence {
	symbols := func(v kit.Value) []string { return words(kit.As[string](v)) }
	bits := unpacked
	switch t.Func {
	case "decode.Decode":
		symbols = kit.As[[]string]
	case "decode.DecodeOne":
		symbols = func(v kit.Value) []string { return []string{kit.As[string](v)} }
	}
	if t.Func != "bitpack.BitDecode" {
		bits = kit.As[string]
	}
	got, codes, rest := symbols(t.Got[0]), kit.As[*tree](t.Args[0]).codes(), ""
	if t.Func == "decode.DecodeOne" {
		rest = kit.As[string](t.Got[1])
	}
	if t.WantError != "" {
		left, read := strings.CutPrefix(bits(t.Args[1]), spell(codes, got))
		whole := slices.ContainsFunc(codes, func(c code) bool { return strings.HasPrefix(left, c.Bits) })
		return evidence{cutOffIgnored: t.WantError == "ErrTruncated" && (len(got) == 0 || read && left != "" && !whole)}
	}
	if len(codes) == 1 {
		return nil
	}
	e := diagnoseMessage(got, symbols(t.Want[0]))
	e[bitsSwapped] = spell(recoded(codes, swapped), got)+rest == bits(t.Args[1])
	return e
}

func diagnoseMessage(got, want []string) evidence {
	return evidence{
		lastDropped:    len(want) > 1 && slices.Equal(got, want[:len(want)-1]),
		lineBreaksLost: len(got) > 0 && len(got) < len(want) && slices.Equal(got, withoutBreaks(want)),
	}
}

func diagnoseCounts(got []pair, text string) evidence {
	message := words(text)
	counts := func(symbols []string) bool { return len(got) > 0 && samePairs(got, tally(symbols), "") == nil }
	if counts(message) {
		return nil
	}
	return evidence{
		lineBreaksLost: counts(withoutBreaks(message)),
		lastDropped:    len(message) > 1 && counts(message[:len(message)-1]),
		caseFolded:     counts(each(message, strings.ToLower)) || counts(each(message, strings.ToUpper)),
	}
}

func diagnoseTree(t kit.Trial) evidence {
	got, forest := treeReturned(t), forestGiven(t)
	switch {
	case got == nil:
		return nil
	case got.misweighed() != nil:
		return evidence{wrongWeight: true}
	case forest == nil:
		t.Got = t.Want
		want := treeReturned(t)
		return evidence{sidesSwapped: got.shape() == branch(want.Right, want.Left).shape()}
	}
	have, all := got.pairs(), pairsOf(forest)
	if len(have) < len(all) {
		return evidence{stoppedEarly: !slices.ContainsFunc(have, func(p pair) bool { return !slices.Contains(all, p) })}
	}
	made := func(where func([]int64, int64) int) bool {
		return slices.Equal(got.branchWeights(), branchWeights(forest, where))
	}
	front, back := func([]int64, int64) int { return 0 }, func(rest []int64, _ int64) int { return len(rest) }
	return evidence{notKeptSorted: strings.HasPrefix(t.Func, "merge.") && samePairs(have, all, "") == nil &&
		got.cost().Cmp(leastCostOver(forest)) > 0 && (made(front) || made(back))}
}
