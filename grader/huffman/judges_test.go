package huffman

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"example.com/huffgrade/grader/kit"
)

// everyTree lists all the trees over a forest, mirror images included.
func everyTree(forest []*tree) (all []*tree) {
	if len(forest) == 1 {
		return forest
	}
	for split := 1; split < 1<<len(forest)-1; split++ {
		var sides [2][]*tree
		for i, t := range forest {
			sides[split>>i&1] = append(sides[split>>i&1], t)
		}
		rights := everyTree(sides[1])
		for _, left := range everyTree(sides[0]) {
			for _, right := range rights {
				all = append(all, newBranch(left, right))
			}
		}
	}
	return all
}

// sumOfBranchWeights returns the cost of a tree of two leaves or more, without using its codes.
func sumOfBranchWeights(t *tree) int64 {
	if t.Left == nil {
		return 0
	}
	return t.Weight + sumOfBranchWeights(t.Left) + sumOfBranchWeights(t.Right)
}

// pairsWithWeights returns a pair for each weight, with the symbols 0, 1, 2 and so on.
func pairsWithWeights(weights ...int64) (pairs []pair) {
	for i, weight := range weights {
		pairs = append(pairs, pair{strconv.Itoa(i), weight})
	}
	return pairs
}

func TestExactlyTheOptimalTreesAreAccepted(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		forest := forestOf(pairsWithWeights(rapid.SliceOfN(rapid.Int64Range(1, 9), 2, 5).Draw(t, "weights")...))
		if len(forest) == 5 || len(forest) > 2 && rapid.Bool().Draw(t, "a branch is given") {
			forest = append(forest[2:], newBranch(forest[0], forest[1]))
		}
		all := everyTree(forest)
		least := slices.Min(mapSlice(all, sumOfBranchWeights))
		for _, candidate := range all {
			err := checkOptimalTree(candidate, forest)
			require.Equal(t, sumOfBranchWeights(candidate) == least, err == nil, "%v: %v", candidate, err)
		}
	})
}

func TestOptimalCost(t *testing.T) {
	t.Parallel()
	const text = "this is an example of a huffman tree"
	for want, pairs := range map[string][]pair{
		"4":   pairsWithWeights(4),
		"41":  pairsWithWeights(8, 3, 1, 1, 1, 1, 1, 1),
		"84":  pairsWithWeights(2, 1, 2, 2, 16, 3, 9, 1),
		"123": pairsWithWeights(57, 21, 12),
		"135": countSymbols(strings.Split(text, "")),
		"224": pairsWithWeights(45, 13, 12, 16, 9, 5),
		"1891": pairsWithWeights(72, 68, 58, 49, 35, 34, 31, 30, 27, 22, 16, 16,
			6, 6, 3, 3, 3, 3, 2, 2, 2, 2, 1, 1, 1, 1),
		// 2⁶⁴ − 8: the weights' sum fits 64 bits with a sign, and the cost does not.
		"18446744073709551608": pairsWithWeights(slices.Repeat([]int64{math.MaxInt64 / 4}, 4)...),
	} {
		assert.Equal(t, want, optimalCost(forestOf(pairs)).String())
	}
}

func TestJudges(t *testing.T) {
	t.Parallel()
	functions := map[string]string{
		"optimal-tree": "merge.GenerateHuffmanTree", "optimal-merge": "merge.SuccessiveMerge",
		"leaf-set": "merge.MakeLeafSet", "frequencies": "wordfreq.WordFrequencies",
	}
	for _, test := range []struct{ judge, args, got, wantErr string }{
		{"optimal-tree", "{a: 4}", "{a: 4}", ""},
		{"optimal-tree", `{"": 1, internal: 1}`, `[internal: 1, "": 1]`, ""},
		// This tree is optimal, although Huffman's method never builds it.
		{"optimal-tree", "{a: 1, b: 1, c: 2, d: 2}", "[[a: 1, c: 2], [b: 1, d: 2]]", ""},
		{"optimal-tree", "{a: 1, b: 1, c: 1, d: 1}", "[[[a: 1, b: 1], c: 1], d: 1]", "9 bits, and 8 are enough"},
		{"optimal-tree", "{a: 1, b: 2}", "{a: 1}", "lacks the symbol b"},
		{"optimal-tree", "{a: 1, b: 2}", "[a: 2, b: 1]", "gives a the weight 2, not 1"},
		{"optimal-tree", "{a: 1}", "[a: 1, z: 1]", "z, which is not in the input"},

		{"optimal-merge", "[" + abc + "]", abc, ""},
		{"optimal-merge", "[c: 1, [a: 1, b: 9]]", "[[a: 1, b: 9], c: 1]", ""},
		{"optimal-merge", "[c: 1, [a: 1, b: 9]]", "[[a: 1, c: 1], b: 9]", "taken apart"},
		{"optimal-merge", "[c: 1, [a: 1, b: 9]]", "[c: 1, [b: 9, a: 1]]", "taken apart or changed"},

		{"leaf-set", "{}", "[]", ""},
		{"leaf-set", "{a: 2, b: 1, c: 1}", "[b: 1, c: 1, a: 2]", ""},
		{"leaf-set", "{a: 2, b: 1, c: 1}", "[c: 1, b: 1, a: 2]", ""},
		{"leaf-set", "{a: 2, b: 1}", "[a: 2, b: 1]", "not lightest first"},
		{"leaf-set", "{a: 2, b: 1}", "[[b: 1, a: 2]]", "must be a leaf"},
		{"leaf-set", "{a: 1}", "[a: 1, a: 1]", "more than once"},

		{"frequencies", `" \t"`, "{}", ""},
		{"frequencies", "da doo ron ron ron da doo ron ron", "{ron: 5, da: 2, doo: 2}", ""},
		{"frequencies", `"a\r\nA\ra,\n"`, `{a: 1, A: 1, "a,": 1, "\n": 3}`, ""},
		{"frequencies", `"a\n"`, "{a: 1}", `lacks the symbol "\n"`},
		{"frequencies", "a a", "[a: 1, a: 1]", "more than once"},
	} {
		t.Run(test.judge+" "+test.got, func(t *testing.T) {
			t.Parallel()
			judges := Kit().Judges
			judge := judges[slices.IndexFunc(judges, func(j kit.Judge) bool { return j.Name == test.judge })]
			trial := newTrial(t, functions[test.judge], test.args, test.got, "")
			requireErrorText(t, test.wantErr, judge.Check(trial))
		})
	}
}

func TestLowestBranchWithAWrongWeightIsNamed(t *testing.T) {
	t.Parallel()
	got := mustTree(t, abc)
	got.Right.Weight = 1
	err := checkOptimalTree(got, forestOf(got.pairs()))
	assert.EqualError(t, err, "a branch weighs 1, but its subtrees weigh 1 and 1")
}

func TestRoundTripJudge(t *testing.T) {
	t.Parallel()
	for wantErr, change := range map[string]func(*roundTrip){
		"": func(r *roundTrip) {
			slices.Reverse(r.Codes)
			slices.Reverse(r.Frequencies)
		},
		"Frequencies gives a the weight 3": func(r *roundTrip) { r.Frequencies[0].Weight++ },
		"in Tree, the tree is not optimal": func(r *roundTrip) { r.Tree = mustTree(t, `[b: 1, [a: 2, "\n": 1]]`) },
		`the code of a is "0"`:             func(r *roundTrip) { r.Codes = changeCodes(r.Codes, invertBits) },
		"4 Codes for the 3 leaves":         func(r *roundTrip) { r.Codes = append(r.Codes, r.Codes[0]) },
		`got "01011", want "010110"`:       func(r *roundTrip) { r.Bits = "01011" },
		`got "a b a", want "a b\na"`:       func(r *roundTrip) { r.Decoded = "a b a" },
	} {
		got := roundTrip{
			Frequencies: []pair{{"a", 2}, {"b", 1}, {"\n", 1}}, Tree: mustTree(t, `[a: 2, [b: 1, "\n": 1]]`),
			Codes: []code{{"a", "0"}, {"b", "10"}, {"\n", "11"}}, Bits: "010110", Decoded: "a b\na",
		}
		change(&got)
		requireErrorText(t, wantErr, judgeRoundTrip(kit.Trial{Args: values(" a  b \r\n a"), Got: values(got)}))
	}
}

func TestDescribeDifferenceKeepsCharactersWhole(t *testing.T) {
	t.Parallel()
	assert.Equal(t, `got …"三四五x", want …"三四五y"`, describeDifference("一二三四五x", "一二三四五y"))
}

func TestMeasure(t *testing.T) {
	t.Parallel()
	const (
		ron           = "{da: 00, doo: 01, ron: 1}"
		textbookPairs = "{A: 8, B: 3, C: 1, D: 1, E: 1, F: 1, G: 1, H: 1}"
		bitMissing    = "{Frequencies: {b: 4}, Tree: {b: 4}, Codes: {b: 0}, Bits: 000, Decoded: b}"
	)
	for _, test := range []struct {
		fn, args, got, want string
		bits                [3]int64 // used, optimal, fixed
	}{
		{"merge.GenerateHuffmanTree", textbookPairs, textbook, "", [3]int64{41, 41, 51}},
		{"heaptree.BuildHuffman", "{a: 1, b: 1, c: 1, d: 1}", "[[[a: 1, b: 1], c: 1], d: 1]", "", [3]int64{9, 8, 8}},
		{"merge.SuccessiveMerge", "[c: 1, [a: 1, b: 9]]", "[c: 1, [a: 1, b: 9]]", "", [3]int64{21, 21, 22}},
		{"surfinbird.Run", "b b b b", bitMissing, "", [3]int64{3, 4, 4}},
		{"rocksong.HuffmanBits", "{a: 2, b: 1, c: 1}, [a, b, c, a]", "7", "6", [3]int64{7, 6, 8}},
		{"encode.EncodeSymbol", textbook + ", H", "1111", "1111", [3]int64{4, 4, 3}},
		{"encode.Encode", textbook + ", [B, A, C]", "1000", "10001010", [3]int64{4, 8, 9}},
		{"textcodec.Encode", ron + ", ron doo", "101", "101", [3]int64{3, 3, 4}},
		{"bitpack.BitEncode", ron + ", ron doo", "13", "13", [3]int64{3, 3, 4}},
	} {
		bits := measure(newTrial(t, test.fn, test.args, test.got, test.want))
		assert.Equal(t, test.bits, [3]int64{bits.Used.Int64(), bits.Optimal.Int64(), bits.Fixed.Int64()}, test.fn)
	}
	assert.Nil(t, measure(newTrial(t, "decode.Decode", abc+", 0", "[a]", "[a]")))
}
