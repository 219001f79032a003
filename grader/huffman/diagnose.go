package huffman

import (
	"math/big"
	"slices"
	"strings"

	"example.com/huffgrade/grader/kit"
)

// A mistake is a known way to get an exercise wrong. Its value is the diagnosis that the student reads.
// The patches in solutions/testdata/mistakes record the words before the colon.
type mistake string

const (
	codesReversed mistake = "Codes reversed: the bits of each code are in reverse order. " +
		"The first bit must be the step taken from the root."
	bitsSwapped   mistake = "0 and 1 swapped: left is 0 and right is 1."
	lastDropped   mistake = "Last symbol dropped: the answer is right, except that the last symbol is missing."
	notKeptSorted mistake = "List not kept sorted: put the merged tree back at the right place for its weight, " +
		"not always at the front or the back."
	lineBreaksLost mistake = `Line breaks lost: each line break is the symbol "\n". ` +
		"support.Words and support.Text keep line breaks."
	cutOffIgnored  mistake = "Cut-off code ignored: if the bits end before you reach a leaf, return an error."
	unknownSkipped mistake = "Unknown symbol skipped: if a symbol has no code, return an error."
	zerosLost      mistake = "Leading zeros lost: the number needs an extra 1 in front of the bits, " +
		"even if the bits already start with 1."
	caseFolded    mistake = `Letter case lost: words such as "Go" and "go" are different symbols.`
	stoppedEarly  mistake = "Merging stopped early: the last two trees were never joined."
	wrongWeight   mistake = "Branch weight is not the sum: add the weights of the branch's two subtrees."
	heaviestFirst mistake = "Sorted the wrong way: the lightest must come first."
	sidesSwapped  mistake = "Left and right swapped: the subtree that belongs on the left is on the right."
)

// An evidence says, for each mistake that was considered, whether the mistake fits a trial.
// A mistake fits if a function with that mistake, and no other, would give the trial's outcome.
// So a mistake also fits a pass, if the mistake makes no difference on the trial's input.
type evidence map[mistake]bool

// diagnose returns the diagnoses of all the mistakes that fit the trial, in alphabetical order.
func diagnose(t kit.Trial) []string {
	var diagnoses []string
	for m, fits := range evidenceFor(t) {
		if fits {
			diagnoses = append(diagnoses, string(m))
		}
	}
	slices.Sort(diagnoses)
	return diagnoses
}

// evidenceFor returns, for the known mistakes of the trial's function, whether each one fits the trial. A
// mistake that is missing from the result does not fit, and the result may be nil.
func evidenceFor(t kit.Trial) evidence {
	switch t.Func {
	case fnEncodeSymbol, fnEncode, fnEncodeText, fnBitEncode:
		return encoderEvidence(t)
	case fnDecodeOne, fnDecode, fnDecodeText, fnBitDecode:
		return decoderEvidence(t)
	case fnWordFrequencies, fnRun:
		return wordCountEvidence(t)
	case fnSuccessiveMerge, fnGenerateHuffmanTree, fnBuildHuffman:
		return mergeEvidence(t)
	case fnChooseBranch:
		return chooseBranchEvidence(t)
	case fnToNumber:
		return toNumberEvidence(t)
	}
	// The remaining functions have no error result.
	if involvesError(t) {
		return nil
	}
	switch t.Func {
	case fnEncodings:
		return codeTableEvidence(t)
	case fnMakeLeafSet:
		return leafSetEvidence(t)
	case fnFromNumber:
		return fromNumberEvidence(t)
	case fnMakeTree, fnCombinePairs:
		return joinEvidence(t)
	}
	return nil
}

// involvesError reports whether the trial returned an error or should have returned one.
func involvesError(t kit.Trial) bool { return t.GotError != "" || t.WantError != "" }

// chooseBranchEvidence returns evidence of whether swapping 0 and 1 fits a trial of ChooseBranch.
func chooseBranchEvidence(t kit.Trial) evidence {
	if involvesError(t) {
		return evidence{bitsSwapped: t.Passed}
	}
	otherSide := kit.As[*tree](t.Args[0]).child(1 - kit.As[int](t.Args[1]))
	return evidence{bitsSwapped: kit.As[*tree](t.Got[0]).shape() == otherSide.shape()}
}

// toNumberEvidence returns evidence of whether leaving out the leading 1 fits a trial of ToNumber.
func toNumberEvidence(t kit.Trial) evidence {
	if involvesError(t) {
		return evidence{zerosLost: t.Passed}
	}
	return evidence{zerosLost: lacksLeadingOne(kit.As[*big.Int](t.Got[0]), kit.As[string](t.Args[0]))}
}

// lacksLeadingOne reports whether the number got equals the string bits read in binary, with no extra 1 in
// front. It is always true for empty bits, because such a reading then has no single result.
func lacksLeadingOne(got *big.Int, bits string) bool {
	if bits == "" {
		return true
	}
	plain, _ := new(big.Int).SetString("0"+bits, 2)
	return got != nil && plain.Cmp(got) == 0
}

// fromNumberEvidence returns evidence of whether losing the leading zeros fits a trial of FromNumber.
func fromNumberEvidence(t kit.Trial) evidence {
	got := kit.As[string](t.Got[0])
	trimmed := strings.TrimLeft(unpackBits(kit.As[*big.Int](t.Args[0])), "0")
	// If all the bits are zeros, the mistake may leave either nothing or a single 0.
	return evidence{zerosLost: got == trimmed || (trimmed == "" && got == "0")}
}

// leafSetEvidence returns evidence of whether sorting the heaviest first fits a trial of MakeLeafSet.
func leafSetEvidence(t kit.Trial) evidence {
	got := kit.As[[]*tree](t.Got[0])
	descending := slices.IsSortedFunc(got, func(a, b *tree) int { return compareWeights(b, a) })
	return evidence{heaviestFirst: descending && samePairs(pairsOf(got), kit.As[[]pair](t.Args[0]))}
}

// joinEvidence returns evidence of whether a wrong weight or swapped sides fit a trial of MakeTree or
// CombinePairs, which each join two trees.
func joinEvidence(t kit.Trial) evidence {
	got := resultTree(t.Func, t.Got)
	want := resultTree(t.Func, t.Want)
	shape := got.shape()
	rightLeaves := shape == want.shape() && slices.Equal(got.pairs(), want.pairs())
	return evidence{
		wrongWeight:  t.Passed || (rightLeaves && got.findWrongWeight() != nil),
		sidesSwapped: shape == newBranch(want.Right, want.Left).shape() || shape == want.mirrored().shape(),
	}
}

// mergeEvidence returns evidence of whether stopping early or not keeping the list sorted fits a trial of a
// function that merges a forest into an optimal tree.
func mergeEvidence(t kit.Trial) evidence {
	forest := inputForest(t)
	usesList := t.Func != fnBuildHuffman // BuildHuffman keeps its trees in a heap
	if len(forest) < 2 || t.GotError != "" {
		return evidence{stoppedEarly: t.Passed, notKeptSorted: usesList && t.Passed}
	}
	got := resultTree(t.Func, t.Got)
	gotPairs := got.pairs()
	allPairs := pairsOf(forest)
	if len(gotPairs) < len(allPairs) {
		return evidence{stoppedEarly: isOneOfLastTwoTrees(got, forest)}
	}
	if !usesList || !samePairs(gotPairs, allPairs) {
		return nil
	}
	builtWith := func(rule insertionRule) bool {
		return slices.Equal(got.branchWeights(), mergedBranchWeights(forest, rule))
	}
	return evidence{notKeptSorted: builtWith(insertAtFront) || builtWith(insertAtBack)}
}

// isOneOfLastTwoTrees reports whether got could be one of the two trees that are left before the last
// merge of the forest. That is so if got has the weight of such a tree, and has only leaves of the forest.
func isOneOfLastTwoTrees(got *tree, forest []*tree) bool {
	allPairs := pairsOf(forest)
	for _, p := range got.pairs() {
		if !slices.Contains(allPairs, p) {
			return false
		}
	}
	// Of all the trees that are given or made, the root is the heaviest, and its heavier subtree comes next.
	weights := append(mergedBranchWeights(forest, insertSorted), rootWeights(forest)...)
	slices.Sort(weights)
	heavier := weights[len(weights)-2]
	lighter := totalWeight(allPairs) - heavier
	return got.Weight == heavier || got.Weight == lighter
}

// wordCountEvidence returns evidence of whether losing line breaks, the last symbol or letter case fits a
// trial of WordFrequencies or Run, which each count the symbols of a text.
func wordCountEvidence(t kit.Trial) evidence {
	message := splitWords(kit.As[string](t.Args[0]))
	// fits reports whether the outcome is what a right function would give for the changed message.
	fits := func(changed []string) bool {
		switch {
		case slices.Equal(changed, message):
			return t.Passed
		case t.GotError != "":
			return t.GotError == errNameEmpty && len(changed) == 0
		case t.Func == fnWordFrequencies:
			return samePairs(kit.As[[]pair](t.Got[0]), countSymbols(changed))
		}
		// In Run, the mistake may come before or after the counting.
		got := kit.As[roundTrip](t.Got[0])
		return got.Decoded == joinWords(changed) &&
			(samePairs(got.Frequencies, countSymbols(changed)) || samePairs(got.Frequencies, countSymbols(message)))
	}
	return evidence{
		lineBreaksLost: fits(withoutLineBreaks(message)),
		lastDropped:    fits(withoutLast(message)),
		caseFolded:     fits(mapSlice(message, strings.ToLower)) || fits(mapSlice(message, strings.ToUpper)),
	}
}

// withoutLast returns the message without its last symbol, if it has any.
func withoutLast(message []string) []string { return message[:max(0, len(message)-1)] }

// withoutLineBreaks returns a copy of the message that has no "\n" symbols.
func withoutLineBreaks(message []string) []string {
	return slices.DeleteFunc(slices.Clone(message), func(symbol string) bool { return symbol == "\n" })
}
