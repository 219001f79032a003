package huffman

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/kit"
)

func symbolsOf(t *tree) []string { return each(t.pairs(), func(p pair) string { return p.Symbol }) }

// readOne walks down the tree, where the generators start from the message.
func readOne(t *tree, bits string) (symbol, rest, failure string) {
	for first := true; first || t.Left != nil; first, bits = false, bits[1:] {
		switch {
		case bits == "":
			return "", "", "ErrTruncated"
		case bits[0] == '1' && t.Right != nil:
			t = t.Right
		case bits[0] != '0':
			return "", "", "ErrBadBit"
		case t.Left != nil:
			t = t.Left
		}
	}
	return t.Symbol, bits, ""
}

func readAll(t *tree, bits string) (message []string, failure string) {
	for bits != "" && failure == "" {
		var symbol string
		symbol, bits, failure = readOne(t, bits)
		message = append(message, symbol)
	}
	return message, failure
}

func lookUp(codes []code, message ...string) (bits, failure string) {
	for _, symbol := range message {
		i := slices.IndexFunc(codes, func(c code) bool { return c.Symbol == symbol })
		if i < 0 {
			return "", "ErrUnknownSymbol"
		}
		bits += codes[i].Bits
	}
	return bits, ""
}

// solve works out the answer from the arguments alone. It returns nothing where a judge decides.
func solve(fn string, args []kit.Value) (want []any, failure string) {
	node := func(i int) *tree { return kit.As[*tree](args[i]) }
	text := func(i int) string { return kit.As[string](args[i]) }
	digits := func(i int) string { return kit.As[*big.Int](args[i]).Text(2)[1:] }
	number := func(bits string) *big.Int { n, _ := new(big.Int).SetString("1"+bits, 2); return n }
	one := func(result any, failure string) ([]any, string) { return []any{result}, failure }
	switch fn {
	case "leaf.MakeLeaf":
		return one(tree{Symbol: text(0), Weight: kit.As[int64](args[1])}, "")
	case "leaf.MakeTree":
		return one(branch(node(0), node(1)), "")
	case "leaf.Tree.IsLeaf":
		return one(node(0).Left == nil, "")
	case "leaf.Tree.Symbol":
		return one(symbolsOf(node(0))[0], "")
	case "leaf.Tree.Symbols":
		return one(symbolsOf(node(0)), "")
	case "leaf.Tree.Weight":
		return one(totalWeight(node(0).pairs()), "")
	case "leaf.Tree.Left":
		return one(*node(0).Left, "")
	case "leaf.Tree.Right":
		return one(*node(0).Right, "")
	case "decode.ChooseBranch":
		return one(*map[string]*tree{"0": node(0).Left, "1": node(0).Right}[text(1)], "")
	case "decode.DecodeOne":
		symbol, rest, failure := readOne(node(0), text(1))
		return []any{symbol, rest}, failure
	case "decode.Decode":
		return one(readAll(node(0), text(1)))
	case "textcodec.Decode":
		message, failure := readAll(node(0), text(1))
		return one(joined(message), failure)
	case "bitpack.BitDecode":
		message, failure := readAll(node(0), digits(1))
		return one(joined(message), failure)
	case "encodings.Encodings":
		return one(node(0).codes(), "")
	case "encode.EncodeSymbol":
		return one(lookUp(node(0).codes(), text(1)))
	case "encode.Encode":
		return one(lookUp(node(0).codes(), kit.As[[]string](args[1])...))
	case "textcodec.Encode":
		return one(lookUp(kit.As[[]code](args[0]), words(text(1))...))
	case "bitpack.BitEncode":
		bits, failure := lookUp(kit.As[[]code](args[0]), words(text(1))...)
		return one(number(bits), failure)
	case "bitpack.ToNumber":
		if strings.Trim(text(0), "01") != "" {
			return nil, "ErrBadBit"
		}
		return one(number(text(0)), "")
	case "bitpack.FromNumber":
		return one(digits(0), "")
	case "heaptree.CombinePairs":
		a, b := kit.As[weighted](args[0]), kit.As[weighted](args[1])
		return one(weighted{branch(a.Tree, b.Tree), a.Weight + b.Weight}, "")
	case "rocksong.FixedBits":
		return one(max(1, bits.Len(kit.As[uint](args[0])-1))*kit.As[int](args[1]), "")
	case "rocksong.HuffmanBits":
		counts := tally(kit.As[[]string](args[1]))
		codes := each(kit.As[[]pair](args[0]), func(p pair) code { return code{Symbol: p.Symbol} })
		_, failure := lookUp(codes, kit.As[[]string](args[1])...)
		if pairs := kit.As[[]pair](args[0]); failure == "" && powers(pairs) {
			chain := forestOf(pairs)[0]
			for _, next := range forestOf(pairs)[1:] {
				chain = branch(chain, next)
			}
			return one(len(spell(chain.codes(), kit.As[[]string](args[1]))), "")
		}
		return one(leastCost(counts), failure)
	case "growth.Comparisons":
		count := 0
		path, failure := lookUp(node(0).codes(), text(1))
		for t := node(0); t.Left != nil && path != ""; path = path[1:] {
			count += 1 + slices.Index(symbolsOf(t), text(1))
			t = []*tree{t.Left, t.Right}[path[0]-'0']
		}
		return one(count, failure)
	}
	return nil, ""
}

// powers reports whether the weights are 1, 2, 4 and so on.
func powers(pairs []pair) bool {
	for i, p := range pairs {
		if p.Weight != 1<<i {
			return false
		}
	}
	return true
}

func TestGeneratorsKnowTheAnswers(t *testing.T) {
	for _, g := range generators() {
		failure := map[string]string{"cut-off": "ErrTruncated", "bad-bit": "ErrBadBit", "every-bad-bit": "ErrBadBit", "unknown-symbol": "ErrUnknownSymbol", "near-miss": "ErrUnknownSymbol"}[strings.TrimPrefix(g.Name, "long-")]
		for _, exercise := range outline.Exercises {
			for _, f := range exercise.Package.Funcs {
				_, served := g.Make(f.ID(), 1, func(int) int { return 0 })
				if failure == "" {
					assert.Equal(t, !slices.Contains([]string{"CodeLengths", "Orders", "Hax"}, f.Name), served, "%s for %s", g.Name, f.ID())
				}
				if served {
					t.Run(g.Name+" "+f.ID(), func(t *testing.T) { checkExamples(t, g, f, failure) })
				}
			}
		}
	}
}

func checkExamples(t *testing.T, g kit.Generator, f *signature.Func, failure string) {
	lowest, highest := func(int) int { return 0 }, func(n int) int { return n - 1 }
	for _, size := range []int{1, 2, 3, 7, 17} {
		for _, r := range []kit.Rand{lowest, highest, rand.New(rand.NewPCG(1, uint64(size))).IntN} {
			example, _ := g.Make(f.ID(), size, r)
			for i, param := range f.Params {
				// A case file could hold it, so symbols are distinct and weights are positive.
				_, err := outline.Codec.Read(parse(t, outline.Codec.Write(kitbridge.Unwrap(example.Args[i]), param.Type).String()), param.Type)
				require.NoError(t, err)
				_, ok := casevalue.Conform(kitbridge.Unwrap(example.Args[i]), param.Type)
				require.True(t, ok)
			}
			want, err := solve(f.ID(), example.Args)
			if err != "" {
				want = nil
			}
			require.Equal(t, failure, err)
			require.Equal(t, failure, example.Error)
			require.Equal(t, each(want, kit.ValueOf), append([]kit.Value{}, example.Want...))
		}
	}
}

func TestKnownComparisons(t *testing.T) {
	codes := treeOf(t, "[e: 16, [d: 8, [c: 4, [b: 2, a: 1]]]]").codes()
	assert.Equal(t, 1, comparisons(codes, "e"))
	assert.Equal(t, 14, comparisons(codes, "a"))
}

func TestStyles(t *testing.T) {
	in := func(style string) scene { return scene{style: style, size: 70, r: rand.New(rand.NewPCG(1, 2)).IntN} }
	weights := func(pairs []pair) []int64 { return each(pairs, func(p pair) int64 { return p.Weight }) }

	assert.Subset(t, []int64{1, 2, 3}, weights(in("ties").pairs(70)))
	assert.Len(t, deepest(in("deep").tree(1).codes()).Bits, 69)
	assert.Subset(t, in("awkward").symbols(70), []string{"", "\n", "internal", "é"})
	assert.Greater(t, slices.Min(weights(in("large-weights").pairs(70))), int64(1<<53))
	assert.Greater(t, slices.Max(weights(in("large-weights").counts(3))), int64(255))
	assert.True(t, slices.IsSorted(each(in("random").forest(), func(t *tree) int64 { return t.Weight })))

	sum := new(big.Int)
	for _, p := range (scene{style: "large-weights", r: func(n int) int { return n - 1 }}).pairs(4096) {
		sum.Add(sum, big.NewInt(p.Weight))
	}
	assert.True(t, sum.IsInt64(), "the heaviest input still fits an int")
}

func TestWordsAndJoined(t *testing.T) {
	symbols := words("\n a\tb, \r\n\r\n\n\r c ")
	assert.Equal(t, []string{"\n", "a", "b,", "\n", "\n", "\n", "\n", "c"}, symbols)
	assert.Equal(t, "\na b,\n\n\n\nc", joined(symbols))
}
