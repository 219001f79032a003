package huffman

import (
	"math/big"
	"slices"

	"example.com/huffgrade/grader/kit"
)

// A cost can pass 64 bits even when the weights' sum does not.

// cost is how many bits t's code takes for a message with t's own weights.
func (t *tree) cost() *big.Int {
	total := new(big.Int)
	for _, leaf := range t.leaves() {
		total.Add(total, product(leaf.Weight, int64(len(leaf.path))))
	}
	return total
}

func product(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }

// branchWeights lists the sums made by replacing the forest's first two weights
// with their sum until one is left. where says at which place each goes back.
func branchWeights(forest []*tree, where func(rest []int64, sum int64) int) []int64 {
	var sums []int64
	for _, t := range forest {
		sums = append(sums, t.branchWeights()...)
	}
	for rest := slices.Sorted(slices.Values(each(forest, func(t *tree) int64 { return t.Weight }))); len(rest) > 1; {
		sum := rest[0] + rest[1]
		sums = append(sums, sum)
		at := where(rest[2:], sum)
		copy(rest[1:], rest[2:2+at])
		rest[1+at], rest = sum, rest[1:]
	}
	slices.Sort(sums)
	return sums
}

func (t *tree) branchWeights() (weights []int64) {
	for p := range t.all {
		if !p.isLeaf() {
			weights = append(weights, p.Weight)
		}
	}
	slices.Sort(weights)
	return weights
}

func inOrder(rest []int64, sum int64) int {
	at, _ := slices.BinarySearch(rest, sum)
	return at
}

// leastCostOver is the cost of the best tree that holds the forest's trees whole.
// A leaf's weight is counted once in each branch above it.
func leastCostOver(forest []*tree) *big.Int {
	if len(forest) == 1 {
		return forest[0].cost()
	}
	total := new(big.Int)
	for _, weight := range branchWeights(forest, inOrder) {
		total.Add(total, big.NewInt(weight))
	}
	return total
}

func forestOf(pairs []pair) []*tree {
	return each(pairs, func(p pair) *tree { return &tree{Symbol: p.Symbol, Weight: p.Weight} })
}

func pairsOf(forest []*tree) []pair { return slices.Concat(each(forest, (*tree).pairs)...) }

func leastCost(pairs []pair) *big.Int { return leastCostOver(forestOf(pairs)) }

func totalWeight(pairs []pair) (total int64) {
	for _, p := range pairs {
		total += p.Weight
	}
	return total
}

// fixedCost is the size of a message when all the codes are of one width.
func fixedCost(symbols int, length int64) *big.Int {
	width := int64(1)
	for reach := 2; reach < symbols; reach *= 2 {
		width++
	}
	return product(width, length)
}

// forestGiven returns the trees or pairs from which a trial was to build a tree.
func forestGiven(t kit.Trial) []*tree {
	switch t.Func {
	case "merge.GenerateHuffmanTree", "heaptree.BuildHuffman":
		return forestOf(kit.As[[]pair](t.Args[0]))
	case "merge.SuccessiveMerge":
		return kit.As[[]*tree](t.Args[0])
	case "surfinbird.Run":
		return forestOf(tally(words(kit.As[string](t.Args[0]))))
	}
	return nil
}

// measure counts bits. Where the code is given, optimal is what a right answer takes.
func measure(t kit.Trial) *kit.Bits {
	if forest := forestGiven(t); len(forest) > 0 {
		pairs := pairsOf(forest)
		bits := &kit.Bits{Optimal: leastCostOver(forest), Fixed: fixedCost(len(pairs), totalWeight(pairs))}
		if t.Func == "surfinbird.Run" {
			bits.Used = big.NewInt(int64(len(kit.As[result](t.Got[0]).Bits)))
		} else {
			bits.Used = kit.As[*tree](t.Got[0]).cost()
		}
		return bits
	}
	var symbols, length int
	size := func(v kit.Value) int64 { return int64(len(kit.As[string](v))) }
	switch t.Func {
	case "rocksong.HuffmanBits":
		symbols, length, size = len(kit.As[[]pair](t.Args[0])), len(kit.As[[]string](t.Args[1])), kit.As[int64]
	case "bitpack.BitEncode":
		size = func(v kit.Value) int64 { return int64(len(unpacked(v))) }
		fallthrough
	case "encode.EncodeSymbol", "encode.Encode", "textcodec.Encode":
		codes, message := encoding(t)
		symbols, length = len(codes), len(message)
	default:
		return nil
	}
	return &kit.Bits{Used: big.NewInt(size(t.Got[0])), Optimal: big.NewInt(size(t.Want[0])), Fixed: fixedCost(symbols, int64(length))}
}

// encoding returns the code and the message of a trial that encodes.
func encoding(t kit.Trial) ([]code, []string) {
	switch t.Func {
	case "encode.EncodeSymbol":
		return kit.As[*tree](t.Args[0]).codes(), []string{kit.As[string](t.Args[1])}
	case "encode.Encode":
		return kit.As[*tree](t.Args[0]).codes(), kit.As[[]string](t.Args[1])
	}
	return kit.As[[]code](t.Args[0]), words(kit.As[string](t.Args[1]))
}

// unpacked returns the binary digits of a number after its leading 1.
func unpacked(v kit.Value) string {
	if number := kit.As[*big.Int](v); number != nil {
		return number.Text(2)[1:]
	}
	return ""
}
