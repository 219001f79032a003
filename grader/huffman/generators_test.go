package huffman

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"example.com/huffgrade/grader/internal/course/casevalue"
	"example.com/huffgrade/grader/internal/course/signature"
	"example.com/huffgrade/grader/internal/kitbridge"
	"example.com/huffgrade/grader/kit"
)

// symbolsOf returns the symbols of t from left to right.
func symbolsOf(t *tree) []string { return pairSymbols(t.pairs()) }

// readOne decodes one symbol by walking down the tree. The generators
// never decode, so this checks their answers by an independent method.
func readOne(t *tree, bits string) (symbol, rest, failure string) {
	for {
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
		bits = bits[1:]
		if t.Left == nil {
			return t.Symbol, bits, ""
		}
	}
}

// readAll calls readOne until the bits end or there is an error.
func readAll(t *tree, bits string) (message []string, failure string) {
	for bits != "" && failure == "" {
		var symbol string
		symbol, bits, failure = readOne(t, bits)
		message = append(message, symbol)
	}
	return message, failure
}

// lookUp encodes a message by searching the codes for each symbol.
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
		return one(newBranch(node(0), node(1)), "")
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
		return one(joinWords(message), failure)
	case "bitpack.BitDecode":
		message, failure := readAll(node(0), digits(1))
		return one(joinWords(message), failure)
	case "encodings.Encodings":
		return one(node(0).codes(), "")
	case "encode.EncodeSymbol":
		return one(lookUp(node(0).codes(), text(1)))
	case "encode.Encode":
		return one(lookUp(node(0).codes(), kit.As[[]string](args[1])...))
	case "textcodec.Encode":
		return one(lookUp(kit.As[[]code](args[0]), splitWords(text(1))...))
	case "bitpack.BitEncode":
		bits, failure := lookUp(kit.As[[]code](args[0]), splitWords(text(1))...)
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
		return one(weighted{newBranch(a.Tree, b.Tree), a.Weight + b.Weight}, "")
	case "rocksong.FixedBits":
		return one(max(1, bits.Len(kit.As[uint](args[0])-1))*kit.As[int](args[1]), "")
	case "rocksong.HuffmanBits":
		counts := countSymbols(kit.As[[]string](args[1]))
		codes := mapSlice(kit.As[[]pair](args[0]), func(p pair) code { return code{Symbol: p.Symbol} })
		_, failure := lookUp(codes, kit.As[[]string](args[1])...)
		if pairs := kit.As[[]pair](args[0]); failure == "" && arePowersOfTwo(pairs) {
			chain := forestOf(pairs)[0]
			for _, next := range forestOf(pairs)[1:] {
				chain = newBranch(chain, next)
			}
			return one(len(encodeMessage(chain.codes(), kit.As[[]string](args[1]))), "")
		}
		return one(optimalCost(forestOf(counts)), failure)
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

// arePowersOfTwo reports whether the weights are 1, 2, 4 and so on.
func arePowersOfTwo(pairs []pair) bool {
	for i, p := range pairs {
		if p.Weight != 1<<i {
			return false
		}
	}
	return true
}

func TestGeneratedAnswersAreRight(t *testing.T) {
	t.Parallel()
	failures := map[string]string{
		"cut-off":        "ErrTruncated",
		"bad-bit":        "ErrBadBit",
		"every-bad-bit":  "ErrBadBit",
		"unusual-bit":    "ErrBadBit",
		"unknown-symbol": "ErrUnknownSymbol",
		"near-miss":      "ErrUnknownSymbol",
	}
	for _, g := range generators() {
		failure := failures[strings.TrimPrefix(g.Name, "long-")]
		for _, exercise := range outline.Exercises {
			for _, f := range exercise.Package.Funcs {
				_, served := g.Make(f.ID(), 1, func(int) int { return 0 })
				if failure == "" {
					hasNoGenerator := slices.Contains([]string{"CodeLengths", "Orders", "Hax"}, f.Name)
					assert.Equal(t, !hasNoGenerator, served, "%s for %s", g.Name, f.ID())
				}
				if served {
					t.Run(g.Name+" "+f.ID(), func(t *testing.T) {
						t.Parallel()
						checkExamples(t, g, f, failure)
					})
				}
			}
		}
	}
}

// checkExamples checks that the examples of g for f have valid arguments and the answer that solve finds.
// failure is the name of the error that every example must expect, or "".
func checkExamples(t *testing.T, g kit.Generator, f *signature.Func, failure string) {
	lowest := func(int) int { return 0 }
	highest := func(n int) int { return n - 1 }
	for _, size := range []int{1, 2, 3, 7, 17} {
		for _, r := range []kit.Rand{lowest, highest, rand.New(rand.NewPCG(1, uint64(size))).IntN} {
			example, _ := g.Make(f.ID(), size, r)
			for i, param := range f.Params {
				// Reading the argument back checks that its symbols are distinct and its weights are positive.
				arg := kitbridge.Unwrap(example.Args[i])
				_, err := outline.Codec.Read(parseYAML(t, outline.Codec.Write(arg, param.Type).String()), param.Type)
				require.NoError(t, err)
				_, ok := casevalue.Conform(arg, param.Type)
				require.True(t, ok)
			}
			want, err := solve(f.ID(), example.Args)
			if err != "" {
				want = nil
			}
			require.Equal(t, failure, err)
			require.Equal(t, failure, example.Error)
			require.Equal(t, mapSlice(want, kit.ValueOf), append([]kit.Value{}, example.Want...))
		}
	}
}

func TestKnownComparisons(t *testing.T) {
	t.Parallel()
	codes := mustTree(t, "[e: 16, [d: 8, [c: 4, [b: 2, a: 1]]]]").codes()
	assert.Equal(t, 1, countComparisons(codes, "e"))
	assert.Equal(t, 14, countComparisons(codes, "a"))
}

func TestStyles(t *testing.T) {
	t.Parallel()
	in := func(name style) inputBuilder { return newInputBuilder(name, 70, rand.New(rand.NewPCG(1, 2)).IntN) }
	weights := func(pairs []pair) []int64 { return mapSlice(pairs, func(p pair) int64 { return p.Weight }) }

	assert.Subset(t, []int64{1, 2, 3}, weights(in("ties").pairs(70)))
	assert.Len(t, longestCode(in("deep").tree(1).codes()).Bits, 69)
	assert.Subset(t, in("awkward").symbols(70), []string{"", "\n", "internal", "é"})
	assert.Greater(t, slices.Min(weights(in("large-weights").pairs(70))), int64(1<<53))
	assert.Greater(t, slices.Max(weights(in("large-weights").counts(3))), int64(255))
	assert.True(t, slices.IsSorted(rootWeights(in("random").forest())))

	sum := new(big.Int)
	highest := func(n int) int { return n - 1 }
	for _, p := range newInputBuilder(styleLargeWeights, 4096, highest).pairs(4096) {
		sum.Add(sum, big.NewInt(p.Weight))
	}
	assert.True(t, sum.IsInt64(), "the heaviest input still fits an int")
}

// The course's cases give these generators the sizes 92, 104 and 184, which must reach every character.
func TestUnusualCharactersEachTakeATurn(t *testing.T) {
	t.Parallel()
	require.Len(t, unusualCharacters, 92)
	want := []rune("İıĠ\U00010030０")
	for c := range rune(0x100) {
		if unicode.IsControl(c) {
			want = append(want, c)
		}
	}
	lastArgs := func(name style, fn string, maxSize int) (args []string) {
		for size := 1; size <= maxSize; size++ {
			example, ok := generate(name, fn, size, func(int) int { return 0 })
			require.True(t, ok)
			args = append(args, kit.As[string](example.Args[1]))
		}
		return args
	}
	symbols := lastArgs(styleEveryUnusual, fnEncodeSymbol, 92)
	bits := lastArgs(styleUnusualBit, fnDecode, 184)
	example, _ := generate(styleUnusual, fnEncode, 104, func(int) int { return 0 })
	message := kit.As[[]string](example.Args[1])
	assert.ElementsMatch(t, unusualSymbols(), message)
	for _, c := range want {
		assert.Contains(t, message, string(c))
		assert.Contains(t, symbols, string(c))
		assert.Contains(t, bits, string(c))
	}
}

func TestSplitAndJoinWords(t *testing.T) {
	t.Parallel()
	symbols := splitWords("\n a\tb, \r\n\r\n\n\r c ")
	assert.Equal(t, []string{"\n", "a", "b,", "\n", "\n", "\n", "\n", "c"}, symbols)
	assert.Equal(t, "\na b,\n\n\n\nc", joinWords(symbols))
}
