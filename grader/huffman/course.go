package huffman

// The grader must not link the exercises, so this file repeats the names and
// types of the course that the kit needs.

// These are the functions that students write, named as in kit.Trial.Func.
const (
	fnMakeLeaf            = "leaf.MakeLeaf"
	fnMakeTree            = "leaf.MakeTree"
	fnIsLeaf              = "leaf.Tree.IsLeaf"
	fnSymbol              = "leaf.Tree.Symbol"
	fnLeft                = "leaf.Tree.Left"
	fnRight               = "leaf.Tree.Right"
	fnWeight              = "leaf.Tree.Weight"
	fnSymbols             = "leaf.Tree.Symbols"
	fnChooseBranch        = "decode.ChooseBranch"
	fnDecodeOne           = "decode.DecodeOne"
	fnDecode              = "decode.Decode"
	fnEncodings           = "encodings.Encodings"
	fnEncodeSymbol        = "encode.EncodeSymbol"
	fnEncode              = "encode.Encode"
	fnMakeLeafSet         = "merge.MakeLeafSet"
	fnSuccessiveMerge     = "merge.SuccessiveMerge"
	fnGenerateHuffmanTree = "merge.GenerateHuffmanTree"
	fnHuffmanBits         = "rocksong.HuffmanBits"
	fnFixedBits           = "rocksong.FixedBits"
	fnComparisons         = "growth.Comparisons"
	fnWordFrequencies     = "wordfreq.WordFrequencies"
	fnCombinePairs        = "heaptree.CombinePairs"
	fnBuildHuffman        = "heaptree.BuildHuffman"
	fnEncodeText          = "textcodec.Encode"
	fnDecodeText          = "textcodec.Decode"
	fnRun                 = "surfinbird.Run"
	fnToNumber            = "bitpack.ToNumber"
	fnFromNumber          = "bitpack.FromNumber"
	fnBitEncode           = "bitpack.BitEncode"
	fnBitDecode           = "bitpack.BitDecode"
	fnHax                 = "hax.Hax"
)

// These are the errors of package support, named as in kit.Trial.GotError.
const (
	errNameBadBit        = "ErrBadBit"
	errNameTruncated     = "ErrTruncated"
	errNameUnknownSymbol = "ErrUnknownSymbol"
	errNameEmpty         = "ErrEmpty"
)

// A pair mirrors support.Pair: a symbol and how often the symbol occurs.
type pair struct {
	Symbol string
	Weight int64
}

// A code mirrors support.Code: a symbol and the bits that stand for the symbol.
type code struct {
	Symbol, Bits string
}

// A weighted mirrors heaptree.Weighted: a tree together with its weight.
type weighted struct {
	Tree   *tree
	Weight int64
}

// A roundTrip mirrors surfinbird.Result: every stage of encoding a text and decoding it again.
type roundTrip struct {
	Frequencies   []pair
	Tree          *tree
	Codes         []code
	Bits, Decoded string
}

// A segment mirrors turtle.Segment: a straight stroke from (X1, Y1) to (X2, Y2).
type segment struct {
	X1, Y1, X2, Y2 float64
}

// pairSymbols returns the symbol of each pair, in order.
func pairSymbols(pairs []pair) []string {
	return mapSlice(pairs, func(p pair) string { return p.Symbol })
}

// codeSymbols returns the symbol of each code, in order.
func codeSymbols(codes []code) []string {
	return mapSlice(codes, func(c code) string { return c.Symbol })
}

// totalWeight returns the sum of the weights of the pairs.
func totalWeight(pairs []pair) int64 {
	var total int64
	for _, p := range pairs {
		total += p.Weight
	}
	return total
}
