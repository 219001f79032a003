package huffman

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"example.com/huffgrade/grader/kit"
)

func TestDiagnoses(t *testing.T) {
	t.Parallel()
	const (
		ones  = "{a: 1, b: 1, c: 1, d: 1}"
		chain = "[[[a: 1, b: 1], c: 1], d: 1]"
		codes = `{a: 0, b: 10, "\n": 11}`
		lines = `[a: 2, [b: 1, "\n": 1]]`
		run   = "Tree: " + lines + ", Codes: " + codes + ", Bits: 011010"

		withoutBreak    = "{Frequencies: {a: 2, b: 1}, Decoded: a a b, " + run + "}"
		withoutLastWord = `{Frequencies: {a: 2, b: 1, "\n": 1}, Decoded: "a\na", ` + run + "}"
	)
	for _, test := range []struct {
		fn, args, got, want string
		diagnosis           mistake
	}{
		{"encode.Encode", abc + ", [b, c]", "0111", "1011", codesReversed},
		{"encode.Encode", abc + ", [b, c]", "0100", "1011", bitsSwapped},
		{"encode.Encode", abc + ", [b, c]", "10", "1011", lastDropped},
		{"encode.Encode", abc + ", [b, c]", "111", "1011", ""},
		{"encode.Encode", abc + ", [b]", `""`, "10", lastDropped},
		{"encode.EncodeSymbol", abc + ", b", "01", "10", bitsSwapped + " or " + codesReversed},
		{"encode.EncodeSymbol", "{a: 1}, a", "1", "0", ""},
		{"encode.Encode", abc + ", [a, z, b]", "010", "ErrUnknownSymbol", unknownSkipped},
		{"encode.Encode", abc + ", [a, z, b]", "0", "ErrUnknownSymbol", ""},
		{"textcodec.Encode", codes + `, "a\nb"`, "010", "01110", lineBreaksLost},
		{"bitpack.BitEncode", codes + ", b a", "6", "12", lastDropped},
		{"bitpack.BitEncode", codes + ", b a", "0", "12", ""},

		{"encodings.Encodings", abc, "{a: 0, b: 01, c: 11}", "{a: 0, b: 10, c: 11}", codesReversed},
		{"encodings.Encodings", abc, "{c: 00, b: 01, a: 1}", "{a: 0, b: 10, c: 11}", bitsSwapped},
		{"encodings.Encodings", "[a: 1, b: 1]", "{b: 1, a: 0}", "{a: 0, b: 1}", ""},

		{"decode.ChooseBranch", abc + ", 1", "{a: 2}", "[b: 1, c: 1]", bitsSwapped},
		{"decode.ChooseBranch", abc + ", 1", abc, "[b: 1, c: 1]", ""},
		{"decode.DecodeOne", abc + ", 100", "a, 00", "b, 0", bitsSwapped},
		{"decode.DecodeOne", abc + ", 100", "b, 00", "b, 0", ""},
		{"decode.Decode", abc + ", 010", "[a]", "[a, b]", lastDropped},
		{"decode.Decode", abc + ", 01", "[a]", "ErrTruncated", cutOffIgnored},
		{"decode.Decode", abc + ", 02", "[a]", "ErrBadBit", ""},
		{"textcodec.Decode", lines + ", 01110", "a b", `"a\nb"`, lineBreaksLost},
		{"textcodec.Decode", lines + ", 01110", `"a \n b"`, `"a\nb"`, ""},
		{"bitpack.BitDecode", abc + ", 10", "a", "a b", lastDropped},

		{"bitpack.ToNumber", "01", "1", "5", zerosLost},
		{"bitpack.ToNumber", "11", "3", "7", zerosLost},
		{"bitpack.ToNumber", "11", "4", "7", ""},
		{"bitpack.FromNumber", "5", "1", "01", zerosLost},
		{"bitpack.FromNumber", "5", "101", "01", ""},

		{"wordfreq.WordFrequencies", `"a\nb"`, "{a: 1, b: 1}", "", lineBreaksLost},
		{"wordfreq.WordFrequencies", "a b", "{a: 1}", "", lastDropped},
		{"wordfreq.WordFrequencies", "a A b", "{a: 2, b: 1}", "", caseFolded},
		{"wordfreq.WordFrequencies", "a a b", "{a: 1, b: 1}", "", ""},
		{"wordfreq.WordFrequencies", "a B", "{B: 1, a: 1}", "{a: 1, B: 1}", ""}, // only the order differs
		{"surfinbird.Run", `"a\na b"`, withoutBreak, "", lineBreaksLost},
		{"surfinbird.Run", `"a\na b"`, withoutLastWord, "", lastDropped},

		{"merge.MakeLeafSet", "{a: 1, b: 2, c: 3}", "[c: 3, b: 2, a: 1]", "", heaviestFirst},
		{"merge.MakeLeafSet", "{a: 1, b: 2, c: 3}", "[b: 2, c: 3, a: 1]", "", ""},
		{"merge.GenerateHuffmanTree", ones, chain, "", notKeptSorted},
		{"merge.GenerateHuffmanTree", "{a: 4, b: 2, c: 1, d: 1}", "[[c: 1, d: 1], [b: 2, a: 4]]", "", notKeptSorted},
		{"merge.GenerateHuffmanTree", "{a: 4, b: 2, c: 1, d: 1}", "[[[a: 4, b: 2], c: 1], d: 1]", "", ""},
		{"heaptree.BuildHuffman", ones, chain, "", ""}, // it keeps no list
		{"merge.GenerateHuffmanTree", ones, "[a: 1, b: 1]", "", stoppedEarly},
		{"merge.GenerateHuffmanTree", ones, "[a: 1, z: 1]", "", ""},
		{"merge.GenerateHuffmanTree", "{}", "{a: 1}", "ErrEmpty", ""},
		{"leaf.MakeTree", "{a: 1}, {b: 2}", "[b: 2, a: 1]", "[a: 1, b: 2]", sidesSwapped},
		{"leaf.MakeTree", "{a: 1}, {b: 2}", "{a: 1}", "[a: 1, b: 2]", ""},
		{"leaf.Tree.Weight", abc, "3", "4", ""},
	} {
		t.Run(test.fn+" "+test.got, func(t *testing.T) {
			t.Parallel()
			diagnoses := diagnose(newTrial(t, test.fn, test.args, test.got, test.want))
			assert.Equal(t, string(test.diagnosis), strings.Join(diagnoses, " or "))
		})
	}
}

func TestWrongBranchWeightIsDiagnosedAndDrawn(t *testing.T) {
	t.Parallel()
	got := mustTree(t, "[a: 1, b: 3]")
	got.Weight = 2
	trial := newTrial(t, "leaf.MakeTree", "{a: 1}, {b: 3}", "", "[a: 1, b: 3]")
	trial.Got = values(got)
	assert.Equal(t, []string{string(wrongWeight)}, diagnose(trial))
	assert.Equal(t, "(2)\n├─0 a: 1\n└─1 b: 3", explain(trial).Pictures[0].Text)
	got.Right = got.Left
	got.Weight = 4
	trial.Got = values(got)
	assert.Empty(t, diagnose(trial), "the leaves are wrong too")
}

func TestAPassFitsOnlyMistakesThatDoNotAffectItsInput(t *testing.T) {
	t.Parallel()
	pass := func(fn, args, answer string) []mistake {
		trial := newTrial(t, fn, args, answer, answer)
		trial.Passed = true
		return mapSlice(diagnose(trial), func(diagnosis string) mistake { return mistake(diagnosis) })
	}
	assert.Empty(t, pass("decode.ChooseBranch", abc+", 0", "{a: 2}"))
	assert.Equal(t, []mistake{codesReversed, unknownSkipped}, pass("encode.EncodeSymbol", abc+", c", "11"))
	assert.Equal(t, []mistake{caseFolded, lineBreaksLost}, pass("wordfreq.WordFrequencies", "a b", "{a: 1, b: 1}"))
}

func TestOptimalTreeHasTheLowestCost(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for size := 1; size <= maxSVGLeaves; size++ {
		for _, name := range []style{styleRandom, styleTies, styleSkewed, styleLargeWeights} {
			forest := newInputBuilder(name, size, random.IntN).forest()
			assert.NoError(t, checkOptimalTree(optimalTree(forest), forest))
		}
	}
	trial := newTrial(t, "merge.GenerateHuffmanTree", "{a: 1, b: 1, c: 4}", "[a: 1, [b: 1, c: 4]]", "")
	pictures := explain(trial).Pictures
	assert.Equal(t, "(6)\n├─0 (2)\n│   ├─0 a: 1\n│   └─1 b: 1\n└─1 c: 4", pictures[1].Text)
}

func TestOnlyTheRightOrdersPass(t *testing.T) {
	t.Parallel()
	names := []string{"1", "log n", "n", "n log n", "n^2", "n²"}
	for _, most := range names {
		for _, least := range names {
			err := judgeOrders(kit.Trial{Got: values(most, least)})
			assert.Equal(t, most == "1" && least == "n^2", err == nil, "%s and %s", most, least)
		}
	}
}
