package huffman

import (
	"math/big"
	"slices"
	"strings"

	"example.com/huffgrade/grader/kit"
)

func generators() []kit.Generator {
	// A generator of errors serves only the functions that can report them.
	lookers := []string{"encode.EncodeSymbol", "encode.Encode", "rocksong.HuffmanBits", "growth.Comparisons", "textcodec.Encode", "bitpack.BitEncode"}
	only := map[string][]string{
		"cut-off":        {"decode.DecodeOne", "decode.Decode", "textcodec.Decode", "bitpack.BitDecode"},
		"bad-bit":        {"decode.DecodeOne", "decode.Decode", "textcodec.Decode", "bitpack.ToNumber"},
		"every-bad-bit":  {"decode.DecodeOne", "decode.Decode", "textcodec.Decode", "bitpack.ToNumber"},
		"unknown-symbol": lookers, "near-miss": lookers,
	}
	names := []string{
		"random", "ties", "equal", "close", "sorted", "skewed", "deep", "large-weights", "awkward", "look-alike", "same-weight", "boundary",
		"long", "long-awkward", "long-words", "cut-off", "bad-bit", "unknown-symbol", "near-miss", "long-cut-off", "long-bad-bit", "long-near-miss",
		"every-bad-bit", "line-ends",
	}
	return each(names, func(name string) kit.Generator {
		return kit.Generator{Name: name, Make: func(fn string, size int, r kit.Rand) (kit.Example, bool) {
			s := newScene(name, size, r)
			if only[s.style] != nil && !slices.Contains(only[s.style], fn) {
				return kit.Example{}, false
			}
			example := s.example(fn)
			if s.misses() {
				example.Error = "ErrUnknownSymbol"
			}
			if example.Error != "" {
				example.Want = nil
			}
			return example, example.Args != nil
		}}
	})
}

func given(args ...kit.Value) kit.Example { return kit.Example{Args: args} }

func wanting[T any](e kit.Example, want T) kit.Example {
	e.Want = append(e.Want, kit.ValueOf(want))
	return e
}

const longestMessage = 16

func (s scene) example(fn string) kit.Example {
	exercise, name, _ := strings.Cut(fn, ".")
	s.inText = slices.Contains([]string{"wordfreq", "textcodec", "surfinbird", "bitpack"}, exercise)
	switch fn {
	case "merge.MakeLeafSet", "merge.GenerateHuffmanTree", "heaptree.BuildHuffman":
		return given(kit.ValueOf(s.pairs(s.size)))
	case "merge.SuccessiveMerge":
		return given(kit.ValueOf(s.forest()))
	case "heaptree.CombinePairs":
		t := s.tree(2)
		return wanting(given(kit.ValueOf(weighted{t.Left, t.Left.Weight}), kit.ValueOf(weighted{t.Right, t.Right.Weight})), weighted{t, t.Weight})
	case "wordfreq.WordFrequencies", "surfinbird.Run":
		if s.style == "line-ends" {
			// A piece of any even length ends between a CR and its LF.
			return given(kit.ValueOf("a" + strings.Repeat("\r\n", 20*s.size)))
		}
		return given(kit.ValueOf(s.text(s.recite(s.counts(s.size)))))
	case "encodings.Encodings":
		t := s.tree(1)
		return wanting(given(kit.ValueOf(t)), t.codes())
	case "decode.ChooseBranch":
		t, bit := s.tree(2), s.r(2)
		return wanting(given(kit.ValueOf(t), kit.ValueOf(bit)), []*tree{t.Left, t.Right}[bit])
	case "decode.DecodeOne", "decode.Decode", "textcodec.Decode", "bitpack.BitDecode", "bitpack.ToNumber", "bitpack.FromNumber":
		return s.decoding(fn)
	case "encode.EncodeSymbol", "encode.Encode", "textcodec.Encode", "bitpack.BitEncode", "growth.Comparisons":
		return s.encoding(fn)
	case "rocksong.HuffmanBits":
		return s.huffmanBits()
	case "rocksong.FixedBits":
		symbols, length := max(1, 1<<s.r(min(s.size+1, 55))+s.r(3)-1), s.r(100)
		if s.style == "boundary" {
			symbols = boundaries[s.r(len(boundaries))]
		}
		return wanting(given(kit.ValueOf(symbols), kit.ValueOf(length)), fixedCost(symbols, int64(length)))
	}
	if exercise == "leaf" {
		return s.selecting(name)
	}
	return kit.Example{}
}

func (s scene) selecting(name string) kit.Example {
	t := s.tree(2)
	leaf := t.leaves()[0].tree
	either := []*tree{leaf, t, t}[s.r(3)]
	switch name {
	case "MakeLeaf":
		return wanting(given(kit.ValueOf(leaf.Symbol), kit.ValueOf(leaf.Weight)), leaf)
	case "MakeTree":
		return wanting(given(kit.ValueOf(t.Left), kit.ValueOf(t.Right)), t)
	case "Tree.IsLeaf":
		return wanting(given(kit.ValueOf(either)), either.isLeaf())
	case "Tree.Symbol":
		return wanting(given(kit.ValueOf(leaf)), leaf.Symbol)
	case "Tree.Left":
		return wanting(given(kit.ValueOf(t)), t.Left)
	case "Tree.Right":
		return wanting(given(kit.ValueOf(t)), t.Right)
	case "Tree.Weight":
		return wanting(given(kit.ValueOf(t)), t.Weight)
	case "Tree.Symbols":
		return wanting(given(kit.ValueOf(t)), each(t.leaves(), func(p place) string { return p.Symbol }))
	}
	return kit.Example{}
}

func packed(bits string) *big.Int {
	number, _ := new(big.Int).SetString("1"+bits, 2)
	return number
}

// decoding starts from the message, so it knows the answer without decoding.
func (s scene) decoding(fn string) (e kit.Example) {
	least := 1
	switch s.style {
	case "cut-off":
		least = 3 // or no code is long enough to cut
	case "long":
		least = 12 // so that 20,000 symbols take more than 65,536 bits
	}
	t := s.tree(least)
	codes := t.codes()
	message := s.message(codes, longestMessage)
	if fn == "decode.DecodeOne" {
		bits, failure := s.spoil(spell(codes, message[:1]), codes, 0)
		rest := spell(codes, message[1:])
		switch s.style {
		case "cut-off":
			rest = ""
		case "awkward":
			rest += []string{"", " ", "\n", "é", "\xff", "2"}[s.r(6)]
		}
		e = wanting(wanting(given(kit.ValueOf(t), kit.ValueOf(bits+rest)), message[0]), rest)
		e.Error = failure
		return e
	}
	right := spell(codes, message)
	if s.style == "boundary" && strings.HasSuffix(fn, "Number") {
		right = right[:s.length]
	}
	bits, failure := s.spoil(right, codes, len(right))
	switch fn {
	case "decode.Decode":
		e = wanting(given(kit.ValueOf(t), kit.ValueOf(bits)), message)
	case "textcodec.Decode":
		e = wanting(given(kit.ValueOf(t), kit.ValueOf(bits)), joined(message))
	case "bitpack.BitDecode":
		e = wanting(given(kit.ValueOf(t), kit.ValueOf(packed(bits))), joined(message))
	case "bitpack.ToNumber":
		e = wanting(given(kit.ValueOf(bits)), packed(right))
	case "bitpack.FromNumber":
		e = wanting(given(kit.ValueOf(packed(right))), right)
	}
	e.Error = failure
	return e
}

func (s scene) encoding(fn string) kit.Example {
	if fn == "growth.Comparisons" && s.style == "boundary" {
		t, symbol := s.broom(s.length)
		return wanting(given(kit.ValueOf(t), kit.ValueOf(symbol)), comparisons(t.codes(), symbol))
	}
	t := s.tree(1)
	codes := t.codes()
	if fn == "encode.EncodeSymbol" || fn == "growth.Comparisons" {
		message := s.message(codes, 1)
		e := given(kit.ValueOf(t), kit.ValueOf(message[0]))
		if fn == "growth.Comparisons" {
			return wanting(e, comparisons(codes, message[0]))
		}
		return wanting(e, spell(codes, message))
	}
	message := s.message(codes, longestMessage)
	bits := spell(codes, message)
	if fn == "encode.Encode" {
		return wanting(given(kit.ValueOf(t), kit.ValueOf(message)), bits)
	}
	at := s.r(len(codes))
	e := given(kit.ValueOf(slices.Concat(codes[at:], codes[:at])), kit.ValueOf(s.text(message)))
	if fn == "bitpack.BitEncode" {
		return wanting(e, packed(bits))
	}
	return wanting(e, bits)
}

// comparisons counts from the codes alone: a leaf at or before the symbol is
// looked at once for each branch that is above them both.
func comparisons(codes []code, symbol string) (count int) {
	at := slices.IndexFunc(codes, func(c code) bool { return c.Symbol == symbol })
	if at < 0 || len(codes) == 1 {
		return 0
	}
	for _, c := range codes[:at+1] {
		for depth := 0; depth < len(c.Bits) && (depth == 0 || c.Bits[depth-1] == codes[at].Bits[depth-1]); depth++ {
			count++
		}
	}
	return count
}

// huffmanBits keeps the message in proportion to the weights, so that every
// optimal tree gives the same answer.
func (s scene) huffmanBits() kit.Example {
	counts := s.counts(s.size)
	message, pairs := s.recite(counts), slices.Clone(counts)
	for i := range pairs {
		if s.style == "large-weights" {
			pairs[i].Weight <<= 40
		}
	}
	if s.misses() {
		s.miss(message, each(counts, func(p pair) string { return p.Symbol }))
	}
	if s.style != "sorted" {
		return wanting(given(kit.ValueOf(pairs), kit.ValueOf(message)), leastCost(counts))
	}
	// Powers of two leave no choice of lengths, so here the message may be any.
	pairs, message = pairs[:min(len(pairs), 40)], nil
	for i := range pairs {
		pairs[i].Weight = 1 << i
	}
	total := 0
	for range []int{s.r(8), 1<<min(len(pairs), 5) - 1}[s.r(2)] {
		i := s.r(len(pairs))
		message, total = append(message, pairs[i].Symbol), total+max(1, len(pairs)-max(i, 1))
	}
	return wanting(given(kit.ValueOf(pairs), kit.ValueOf(message)), total)
}
